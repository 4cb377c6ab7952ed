import { api } from '../api';
import { describe } from '../format';
import type { Listing } from '../state/listing';
import { go, inFolder } from '../state/route';
import { deleteAll, moveAll, type Task } from '../state/tasks';
import { FolderField, TitleField } from './fields';
import { FormDialog } from './form-dialog';

interface Props {
  task: Task;
  listing: Listing;
  /** Runs a change, shows what it left, and says `done` if it went well. */
  apply: (change: Promise<unknown>, done: string) => Promise<void>;
  onClose: () => void;
}

const titleIn = (fields: FormData): string => (fields.get('title') as string).trim();

export function TaskDialog({ task, listing: { route, library }, apply, onClose }: Props) {
  if (task.kind === 'new-folder') {
    async function create(fields: FormData): Promise<void> {
      await apply(api.createFolder(titleIn(fields), route.folder), `Created “${titleIn(fields)}”`);
      go(inFolder(route.folder));
    }
    return (
      <FormDialog heading="New folder" verb="Create" onSubmit={create} onClose={onClose}>
        <TitleField />
      </FormDialog>
    );
  }

  const { entries } = task;
  const subject = describe(entries);
  if (task.kind === 'rename') {
    const { id, title } = entries[0]!;
    const rename = (fields: FormData) =>
      apply(api.update(id, { title: titleIn(fields) }), `Renamed to “${titleIn(fields)}”`);
    return (
      <FormDialog heading={`Rename ${subject}`} verb="Rename" onSubmit={rename} onClose={onClose}>
        <TitleField title={title} />
      </FormDialog>
    );
  }
  if (task.kind === 'move') {
    const move = (fields: FormData) =>
      apply(moveAll(entries, Number(fields.get('folder')) || null), `Moved ${subject}`);
    return (
      <FormDialog heading={`Move ${subject}`} verb="Move" onSubmit={move} onClose={onClose}>
        <FolderField folders={library.folders} moving={entries} />
      </FormDialog>
    );
  }

  async function removeAndLeave(): Promise<void> {
    await deleteAll(entries);
    const shown = entries.find(({ id }) => id === route.folder);
    if (shown) go({ ...route, folder: shown.parent, pages: [] }, { replace: true });
  }
  const holdsFolder = entries.some(({ file }) => !file);
  return (
    <FormDialog
      heading={`Delete ${subject}?`}
      verb="Delete"
      isDangerous
      onSubmit={() => apply(removeAndLeave(), `Deleted ${subject}`)}
      onClose={onClose}
    >
      <p>{holdsFolder && 'Everything inside a folder is deleted with it. '}This cannot be undone.</p>
    </FormDialog>
  );
}
