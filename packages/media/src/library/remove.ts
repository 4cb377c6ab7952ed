import { describeValue } from '@medusa/core-object';
import type { Storage } from '@medusa/storage';
import { FolderError, RemovalRefusedError } from '../errors';
import { Attachment } from '../models/attachment';
import { Media } from '../models/media';
import { MediaMeta } from '../models/media-meta';
import { release } from './contents';
import type { Context } from './context';
import { checkWritable, type MediaRef } from './input';
import { idOf, itemOf } from './queries';
import { exclusively, inBatches, selectLatest } from './sql';
import { currentRow, findRow, levelsBelow } from './tree';

interface RemoveOptions {
  recursive: boolean;
  /** Sees the ids of what is inside, under the lock, and throws to keep it all. */
  approve?: (ids: number[]) => Promise<void>;
}

async function unlink(storage: Storage, ids: number[]): Promise<void> {
  await Attachment.using(storage).deleteAll({ where: { media_id: ids } });
  await MediaMeta.using(storage).deleteByPk(ids);
}

/** Takes away the rows that point to an item, which must be empty. */
export async function unlinkAlone(storage: Storage, id: number): Promise<void> {
  const sql =
    'select m.id from p3_media_meta m join p3_media t on t.id = m.id where m."treeParent_id" = ? and m.id <> ? limit 1';
  if ((await selectLatest(storage, sql, [id, id])).length > 0) {
    const title = describeValue((await currentRow(storage, id)).title);
    throw new FolderError(
      'MEDIA_FOLDER_NOT_EMPTY',
      `The folder ${title} has items. To remove them too, set recursive to true.`,
    );
  }
  await unlink(storage, [id]);
}

/** Runs a model's own delete under the lock, and frees the file that its row names by then. */
export async function deleteAlone(context: Context, id: number, deleteRow: () => Promise<boolean>): Promise<boolean> {
  checkWritable(context);
  return exclusively(context.storage, async () => {
    const row = await findRow(context.storage, id);
    if (!row || !(await deleteRow())) return false;
    await release(context, row);
    return true;
  });
}

export async function removeItem(
  context: Context,
  target: MediaRef,
  { recursive, approve }: RemoveOptions,
): Promise<void> {
  const { storage } = context;
  checkWritable(context);
  const id = idOf(context, target);
  await exclusively(storage, async () => {
    const { title } = await currentRow(storage, id);
    // Deepest first, for Phundament's foreign keys.
    for (const level of recursive ? (await levelsBelow(storage, id)).reverse() : []) {
      for (const rows of inBatches(level)) {
        const ids = rows.map((row) => row.id);
        await approve?.(ids);
        await unlink(storage, ids);
        await Media.using(storage).deleteByPk(ids);
        for (const row of new Map(rows.map((each) => [each.path, each])).values()) await release(context, row);
      }
    }
    if (!(await (await itemOf(context, target)).delete())) throw new RemovalRefusedError(title);
  });
}
