// How rows and files stay in step:
//  - A file is whole on the disk before any row names it.
//  - A file is deleted only after a committed transaction has left no way to name it again.
// A crash between the two steps therefore leaves a spare file, never a row without one.

import { createHash } from 'node:crypto';
import { missingFile } from '../disks/disk';
import { codeOf } from '../errors';
import { withStagedFile, type StagedFile } from '../ingest/stage';
import type { MediaSource } from '../ingest/source';
import type { Content } from '../presets/renderer';
import type { Context } from './context';
import { exclusively, execute, selectLatest } from './sql';

/** Under the lock: when no item names `path`, makes sure that none ever will again. */
export async function retire({ storage }: Context, path: string): Promise<boolean> {
  // Phundament's rows may name one file with and without a leading slash.
  const spellings = [path, path.startsWith('/') ? path.slice(1) : `/${path}`];
  const users = await selectLatest(storage, 'select id from p3_media where "path" in (?) limit 1', [spellings]);
  if (users.length === 0) await execute(storage, 'delete from medusa_media_content where "path" = ?', [path]);
  return users.length === 0;
}

/** Under the lock, after an item has let go of its content: the file goes with its last item. */
export async function release(context: Context, content: Content): Promise<void> {
  const { storage, disk, sweeper, renderer, catalogue } = context;
  const { path } = content;
  if (!path || !(await retire(context, path))) return;
  const sweep = async () => {
    await disk.remove(path);
    await renderer.forget(content, catalogue.rendered);
  };
  storage.afterCommit(() => sweeper.start(sweep));
}

/** Asks the database first: a commit whose answer was lost counts as a rollback here, and may still have gone through. */
async function discard(context: Context, path: string): Promise<void> {
  if (await exclusively(context.storage, () => retire(context, path))) await context.disk.remove(path);
}

export async function md5Of({ disk }: Context, key: string): Promise<string> {
  const hash = createHash('md5');
  for await (const chunk of await disk.read(key)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** The path of the content that is being replaced, if it should equal the new content and does not. */
async function findDamage(context: Context, staged: StagedFile, replaced?: Content): Promise<string | undefined> {
  if (!replaced?.path || replaced.md5 !== staged.md5) return undefined;
  try {
    return (await md5Of(context, replaced.path)) === staged.md5 ? undefined : replaced.path;
  } catch (error) {
    // A file that cannot be read is as good as damaged, and the new one takes its place.
    if (codeOf(error) !== 'MEDIA_FILE_MISSING') context.onError(error);
    return replaced.path;
  }
}

async function lookUp({ storage, disk }: Context, { sha256, size }: StagedFile, damaged: string | undefined) {
  const [row] = await selectLatest<{ path: string }>(
    storage,
    'select "path" from medusa_media_content where sha256 = ?',
    [sha256],
  );
  return row && { path: row.path, isWhole: row.path !== damaged && (await disk.size(row.path)) === size };
}

async function record(
  { storage, disk }: Context,
  { sha256, size }: StagedFile,
  path: string,
  lostPath?: string,
): Promise<void> {
  if ((await disk.size(path)) !== size) throw missingFile(disk, path);
  if (lostPath !== undefined) {
    // Adding the same content again mends the items that had lost it.
    await execute(storage, 'delete from medusa_media_content where sha256 = ?', [sha256]);
    await execute(storage, 'update p3_media set "path" = ? where "path" = ?', [path, lostPath]);
  }
  await execute(storage, 'insert into medusa_media_content (sha256, "path") values (?, ?)', [sha256, path]);
}

async function commit<T>(
  context: Context,
  staged: StagedFile,
  write: (stored: StagedFile) => Promise<T>,
  damaged: string | undefined,
): Promise<T> {
  const { storage, disk, layout, sweeper } = context;
  let own: string | undefined;
  const put = async (): Promise<string> => {
    own = await layout.newKey();
    await disk.put(own, staged.path);
    return own;
  };
  const discardOwn = () => void sweeper.start(async () => own && discard(context, own));
  let isWatched = false;
  try {
    // The slow part comes before the lock. In the caller's transaction even looking would lock rows, ahead of it.
    if (storage.currentTransaction || !(await lookUp(context, staged, damaged))?.isWhole) await put();
    return await exclusively(storage, async () => {
      storage.afterRollback(discardOwn);
      isWatched = true;
      const known = await lookUp(context, staged, damaged);
      const path = known?.isWhole ? known.path : (own ?? (await put()));
      if (path === own) await record(context, staged, path, known?.path);
      else if (own) void sweeper.start(disk.remove.bind(disk, own));
      if (known && !known.isWhole) await release(context, { ...staged, path: known.path });
      return write({ ...staged, path });
    });
  } finally {
    if (!isWatched) discardOwn();
    await sweeper.settled();
  }
}

/** Stores the content unless it is there already, and calls `write` under the lock, with its path on the disk. */
export function storeContent<T>(
  context: Context,
  source: MediaSource,
  write: (stored: StagedFile) => Promise<T>,
  replaced?: Content,
): Promise<T> {
  return withStagedFile(source, context.layout.newStagingPath(), context.rules, async (staged) =>
    commit(context, staged, write, await findDamage(context, staged, replaced)),
  );
}
