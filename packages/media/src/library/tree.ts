import type { Storage } from '@medusa/storage';
import { describeValue } from '@medusa/core-object';
import { FolderError, ItemNotFoundError } from '../errors';
import { MAX_FOLDER_DEPTH } from '../limits';
import type { Content } from '../presets/renderer';
import { inBatches, selectLatest } from './sql';

export const TYPE_FILE = 1;
export const TYPE_FOLDER = 2;

/** An item as the database has it now, whatever a model loaded earlier says. */
export interface ItemRow extends Content {
  id: number;
  title: string;
  type: number;
}

const ITEM_COLUMNS = 't.id, t.title, t."type", t."path", t.md5, t."size", t."mimeType"';

export async function findRow(storage: Storage, id: number): Promise<ItemRow | undefined> {
  return (await selectLatest<ItemRow>(storage, `select ${ITEM_COLUMNS} from p3_media t where t.id = ?`, [id]))[0];
}

export async function currentRow(storage: Storage, id: number): Promise<ItemRow> {
  const row = await findRow(storage, id);
  if (!row) throw new ItemNotFoundError(id);
  return row;
}

/** What lies below an item, level by level. */
export async function levelsBelow(storage: Storage, id: number, { foldersOnly = false } = {}): Promise<ItemRow[][]> {
  const sql = `select ${ITEM_COLUMNS} from p3_media_meta m join p3_media t on t.id = m.id where m."treeParent_id" in (?)`;
  const levels: ItemRow[][] = [];
  // Another program may have left a cycle, or items under a file.
  const seen = new Set([id]);
  for (let parents = [id]; ;) {
    const level: ItemRow[] = [];
    for (const batch of inBatches(parents)) {
      for (const row of await selectLatest<ItemRow>(
        storage,
        foldersOnly ? `${sql} and t."type" <> ${TYPE_FILE}` : sql,
        [batch],
      )) {
        if (!seen.has(row.id)) level.push(row);
        seen.add(row.id);
      }
    }
    if (level.length === 0) return levels;
    levels.push(level);
    parents = level.map((row) => row.id);
  }
}

async function ancestry(storage: Storage, id: number): Promise<Set<number>> {
  const sql = 'select "treeParent_id" as parent from p3_media_meta where id = ?';
  const chain = new Set<number>();
  for (let next: number | null = id; next && !chain.has(next);) {
    chain.add(next);
    next = (await selectLatest<{ parent: number | null }>(storage, sql, [next]))[0]?.parent ?? null;
  }
  return chain;
}

/** Under the lock: throws unless the item can stand in that folder. A new item has no `id` yet. */
export async function checkPlace(
  storage: Storage,
  item: { id?: number; type: number },
  folderId: number,
): Promise<void> {
  const folder = await currentRow(storage, folderId);
  const title = describeValue(folder.title);
  if (folder.type !== TYPE_FOLDER)
    throw new FolderError('MEDIA_NOT_A_FOLDER', `${title} is a file, so it cannot hold items.`);
  if (item.type !== TYPE_FOLDER) return;
  const above = await ancestry(storage, folderId);
  if (item.id !== undefined && above.has(item.id)) {
    throw new FolderError('MEDIA_FOLDER_CYCLE', `A folder cannot move into itself or below itself, as ${title} is.`);
  }
  const below = item.id === undefined ? [] : await levelsBelow(storage, item.id, { foldersOnly: true });
  if (above.size + 1 + below.length > MAX_FOLDER_DEPTH) {
    throw new FolderError(
      'MEDIA_FOLDER_TOO_DEEP',
      `Folders nest at most ${MAX_FOLDER_DEPTH} deep, and under ${title} this would be deeper.`,
    );
  }
}

const collator = new Intl.Collator('en', { numeric: true });

/** Nests a flat list of folders under `top`, by title. Sorted here, because each database has its own alphabet. */
export function nest<T>(
  folders: readonly { id: number; title: string; parentId: number | null }[],
  top: number | null,
  make: (folder: { id: number; title: string }, children: T[]) => T,
): T[] {
  const children = new Map<number | null, (typeof folders)[number][]>();
  for (const folder of folders.toSorted((a, b) => collator.compare(a.title, b.title) || a.id - b.id)) {
    if (folder.id === top) continue;
    if (!children.has(folder.parentId)) children.set(folder.parentId, []);
    children.get(folder.parentId)!.push(folder);
  }
  const under = (id: number | null): T[] => (children.get(id) ?? []).map((folder) => make(folder, under(folder.id)));
  return under(top);
}
