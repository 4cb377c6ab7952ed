import { digestOf, type FileChange, type Folder } from './files';

export interface ModelFiles {
  changes: FileChange[];
  /** What to record of each file's generated text. */
  digests: Record<string, string>;
  /** Edited files that wait for a person to bring them up to date. */
  unmerged: string[];
  notices: string[];
}

/** Decides what becomes of each model file. Only a file that still holds generated text is replaced or removed. */
export async function planModelFiles(
  folder: Folder,
  wanted: ReadonlyMap<string, string>,
  recorded: Readonly<Record<string, string>>,
): Promise<ModelFiles> {
  const plan: ModelFiles = { changes: [], digests: {}, unmerged: [], notices: [] };
  const isGenerated = (path: string, text: string | undefined): boolean =>
    text !== undefined && (text === wanted.get(path) || digestOf(text) === recorded[path]);

  for (const [path, text] of wanted) {
    const aside = `${path}.new`;
    const [present, offered] = [await folder.read(path), await folder.read(aside)];
    plan.digests[path] = digestOf(text);
    if (present === undefined || isGenerated(path, present)) {
      if (present !== text) plan.changes.push({ path, text });
      if (isGenerated(path, offered)) plan.changes.push({ path: aside });
      continue;
    }
    const [file, newFile] = [folder.locate(path), folder.locate(aside)];
    const isOffered = recorded[path] === digestOf(text) || offered === text;
    if (isOffered && offered === undefined) continue;
    if (isOffered || offered === undefined || isGenerated(path, offered)) {
      if (!isOffered) plan.changes.push({ path: aside, text });
      plan.unmerged.push(`${file} was edited, so it is kept. Merge ${newFile} into it, and delete that`);
    } else {
      // The record stays behind, so that the new text is offered once there is room for it.
      plan.digests[path] = recorded[path] ?? '';
      plan.unmerged.push(
        `${file} and ${newFile} were both edited, and are out of date. Delete the second, and freeze again`,
      );
    }
  }

  for (const path of Object.keys(recorded).filter((it) => !wanted.has(it))) {
    for (const file of [path, `${path}.new`]) {
      const present = await folder.read(file);
      if (isGenerated(path, present)) plan.changes.push({ path: file });
      else if (present !== undefined)
        plan.notices.push(`${folder.locate(file)} was edited, so it is kept, though its table is gone`);
    }
  }
  return plan;
}
