import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { UNKNOWN_TYPE } from '../ingest/sniff';
import { nameOf, owning, type MediaSource } from '../ingest/source';
import type { StagedFile } from '../ingest/stage';
import { Media } from '../models/media';
import { MediaMeta } from '../models/media-meta';
import { vouchFor } from '../models/stored';
import { META } from '../schema/tables';
import { release, storeContent } from './contents';
import type { Context } from './context';
import { checkDescription, checkOptionNames, checkTitle, checkWritable, fitName, roomIn, type MediaRef } from './input';
import { idOf, itemOf } from './queries';
import { exclusively } from './sql';
import { checkPlace, currentRow, TYPE_FILE, TYPE_FOLDER } from './tree';

type MetaColumn =
  | 'status'
  | 'type'
  | 'language'
  | 'treePosition'
  | 'begin'
  | 'end'
  | 'keywords'
  | 'customData'
  | 'label'
  | 'owner'
  | `checkAccess${'Create' | 'Read' | 'Update' | 'Delete'}`
  | 'createdAt'
  | 'createdBy'
  | 'modifiedBy'
  | 'guid'
  | 'ancestor_guid'
  | 'model';

interface ItemOptions {
  description?: string | null;
  /** Stored with the item, so that one with `checkAccessRead` is never public, not even for a moment. */
  meta?: Partial<Pick<MediaMeta, MetaColumn>>;
}

export interface FolderOptions extends ItemOptions {
  parent?: MediaRef | null;
}

export interface AddOptions extends ItemOptions {
  /** The file's name, for display only. The default is that of the path or `File`. */
  name?: string;
  /** The default is the name. */
  title?: string;
  folder?: MediaRef | null;
}

/** Checks all that can be checked before a byte is read, and gives the step that saves the item under the lock. */
function prepareItem(
  context: Context,
  title: unknown,
  place: MediaRef | null | undefined,
  { description, meta = {} }: ItemOptions,
) {
  const { storage } = context;
  checkWritable(context);
  const texts = { title: checkTitle(context, title), description: checkDescription(description) };
  const parentId = place == null ? null : idOf(context, place);
  const settable = META.columns.map(({ name }) => name).filter((name) => name !== 'id' && name !== 'treeParent_id');
  const stray = Object.keys(meta).find((name) => !settable.includes(name));
  if (stray !== undefined)
    throw new InvalidArgumentError(`meta takes ${settable.join(', ')}, got ${describeValue(stray)}.`);

  return async (type: number, columns: Record<string, unknown> = {}): Promise<Media> => {
    if (parentId !== null) await checkPlace(storage, { type }, parentId);
    const item = Media.build({ ...texts, type }, { storage });
    for (const [name, value] of Object.entries(columns)) item.setAttribute(name, value);
    vouchFor(item);
    item.p3MediaMeta = MediaMeta.build({ ...meta, treeParent_id: parentId }, { storage });
    // Read back, so that it is the same as one that was found.
    return itemOf(context, (await item.saveOrFail()).id);
  };
}

function contentColumns(context: Context, { path, md5, size, mimeType, info }: StagedFile) {
  const fits = mimeType.length <= roomIn(context, 'mimeType');
  return { path, md5, size, mimeType: fits ? mimeType : UNKNOWN_TYPE, info: JSON.stringify(info) };
}

function nameFor(source: MediaSource, name: unknown = nameOf(source)): string | undefined {
  if (name === undefined || typeof name === 'string') return name;
  throw new InvalidArgumentError(`The name must be text, got ${describeValue(name)}.`);
}

export function addFile(context: Context, source: MediaSource, options: AddOptions): Promise<Media> {
  return owning(source, async () => {
    checkOptionNames('add', options, ['name', 'title', 'description', 'folder', 'meta']);
    const name = nameFor(source, options.name);
    const save = prepareItem(
      context,
      options.title ?? fitName(name ?? '', roomIn(context, 'title')),
      options.folder,
      options,
    );
    const originalName = name === undefined ? null : fitName(name, roomIn(context, 'originalName'));
    return storeContent(context, source, (stored) =>
      save(TYPE_FILE, { originalName, ...contentColumns(context, stored) }),
    );
  });
}

export async function createFolder(context: Context, title: string, options: FolderOptions): Promise<Media> {
  checkOptionNames('createFolder', options, ['parent', 'description', 'meta']);
  const save = prepareItem(context, title, options.parent, options);
  return exclusively(context.storage, () => save(TYPE_FOLDER));
}

/** A model writes only what differs from the row as it last saw it, which may be out of date. */
async function overwrite(record: Media | MediaMeta, values: Record<string, unknown>): Promise<void> {
  if (Object.keys(values).length === 0) return;
  const storage = record.getDbConnection();
  await (record instanceof Media ? Media.using(storage) : MediaMeta.using(storage)).updateByPk(record.id, values);
  await record.saveAttributes(values);
}

async function write(
  { storage }: Context,
  item: Media,
  columns: Record<string, unknown>,
  metaColumns = {},
): Promise<Media> {
  await overwrite(item, columns);
  const meta = (await item.getP3MediaMeta()) ?? (await item.getRelated('p3MediaMeta', true));
  if (meta) {
    await overwrite(meta, { ...metaColumns, modifiedAt: new Date() });
  } else {
    await MediaMeta.build({ id: item.id, ...metaColumns }, { storage }).saveOrFail();
    await item.getRelated('p3MediaMeta', true);
  }
  return item;
}

export function replaceFile(
  context: Context,
  target: MediaRef,
  source: MediaSource,
  options: { name?: string },
): Promise<Media> {
  return owning(source, async () => {
    checkWritable(context);
    checkOptionNames('replace', options, ['name']);
    const name = nameFor(source, options.name);
    const item = await itemOf(context, target);
    if (item.isFolder)
      throw new InvalidArgumentError(`${describeValue(item.title)} is a folder, so it has no content to replace.`);
    const renamed = name === undefined ? {} : { originalName: fitName(name, roomIn(context, 'originalName')) };
    const swap = async (stored: StagedFile): Promise<Media> => {
      const before = await currentRow(context.storage, item.id);
      await write(context, item, { ...renamed, ...contentColumns(context, stored) });
      await release(context, before);
      return item;
    };
    return storeContent(context, source, swap, item);
  });
}

interface Changes {
  title?: unknown;
  description?: unknown;
  folder?: MediaRef | null;
}

export async function updateItem(
  context: Context,
  target: MediaRef,
  { title, description, folder }: Changes,
): Promise<Media> {
  const { storage } = context;
  checkWritable(context);
  const columns = {
    ...(title === undefined ? {} : { title: checkTitle(context, title) }),
    ...(description === undefined ? {} : { description: checkDescription(description) }),
  };
  const parentId = folder == null ? folder : idOf(context, folder);
  const item = await itemOf(context, target);
  return exclusively(storage, async () => {
    const row = await currentRow(storage, item.id);
    if (parentId != null) await checkPlace(storage, row, parentId);
    return write(context, item, columns, parentId === undefined ? {} : { treeParent_id: parentId });
  });
}
