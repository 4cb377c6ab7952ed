import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { db, type Storage } from '@medusa/storage';
import { ItemNotFoundError } from '../errors';
import { Media, type FolderItem } from '../models/media';
import { isOwnTable } from '../schema/prepare';
import { adopt, type Context } from './context';
import type { MediaRef } from './input';
import { nest, TYPE_FOLDER } from './tree';

const withMeta = (storage: Storage) => Media.using(storage).with({ p3MediaMeta: { together: true } });

export function idOf({ storage }: Context, item: MediaRef): number {
  const id: unknown = item instanceof Media ? item.id : item;
  if (!Number.isSafeInteger(id)) {
    throw new InvalidArgumentError(`Expected a saved media item or its id, got ${describeValue(item)}.`);
  }
  if (item instanceof Media && item.getDbConnection() !== storage) {
    throw new InvalidArgumentError(`${describeValue(item.title)} belongs to the library on another storage.`);
  }
  return id as number;
}

export async function findItem(context: Context, id: number | string): Promise<Media | null> {
  const item = await withMeta(context.storage).findByPk(id);
  return item && adopt(context, item);
}

export async function itemOf(context: Context, item: MediaRef): Promise<Media> {
  const id = idOf(context, item);
  const found = item instanceof Media ? item : await findItem(context, id);
  if (!found) throw new ItemNotFoundError(id);
  return found;
}

export function findItems({ storage }: Context, ids: readonly number[]): Promise<Media[]> {
  return withMeta(storage).findAllByPk(ids);
}

export function findFolders({ storage }: Context): Promise<Media[]> {
  return withMeta(storage).findAll({ where: { type: TYPE_FOLDER } });
}

export async function folderItems(context: Context, top: number | null): Promise<FolderItem[]> {
  const folders = await findFolders(context);
  return nest(folders, top, ({ id, title }, items) => ({ id, label: title, url: context.urls.folder(id), items }));
}

interface PageQuery {
  folder: number | undefined;
  /** With text, folders are found too, and no folder means everywhere. */
  text: string;
  after: number | null;
  size: number;
}

/** Newest first, by cursor: the index leads straight to the page, however many items there are. */
export function findPage({ storage, table }: Context, { folder, text, after, size }: PageQuery): Promise<Media[]> {
  const parent = db.key('p3MediaMeta', 'treeParent_id');
  const isEverywhere = text !== '' && folder === undefined;
  // Phundament can leave an item without its meta row, and only an outer join finds that.
  const isIndexed = !isEverywhere && (folder !== undefined || isOwnTable(table));
  const alias = isIndexed ? 'p3MediaMeta' : 't';
  const matches = ['title', 'originalName', 'description'].map((name) => db.contains(db.key('t', name), text));
  return Media.using(storage).findAll({
    with: { p3MediaMeta: { together: true, joinType: isIndexed ? 'INNER JOIN' : undefined } },
    where: db.and(
      isEverywhere ? db.and() : db.eq(parent, folder ?? null),
      text === '' ? db.ne(db.key('t', 'type'), TYPE_FOLDER) : db.or(...matches),
      after === null ? db.and() : db.lt(db.key(alias, 'id'), after),
    ),
    order: `${alias}.id desc`,
    limit: size,
  });
}
