import { findFolders, findPage } from '../library/queries';
import { nest } from '../library/tree';
import { MAX_PAGE_SIZE, MAX_TITLE_LENGTH } from '../limits';
import type { Media } from '../models/media';
import type { FolderJson, LibraryJson, PageJson } from './api-types';
import { badRequest, readNumber } from './input';
import { present } from './present';
import { json } from './responses';
import type { Call } from './route';

const DEFAULT_PAGE_SIZE = 48;
/** Once a first batch has fallen short, hidden items are passed over in larger steps. */
const SCAN_SIZE = 500;

export async function showLibrary({ context, access }: Call): Promise<Response> {
  await access.require('list');
  const visible: Media[] = [];
  const listable = new Set<number | null>([null]);
  for (const folder of await findFolders(context)) {
    if (!(await access.allows('read', folder))) continue;
    visible.push(folder);
    if (await access.allows('list', folder)) listable.add(folder.id);
  }
  const reachable = visible.filter((folder) => listable.has(folder.parentId));
  const folders = nest<FolderJson>(reachable, null, ({ id, title }, folders) => ({ id, title, folders }));
  const { maxBytes, allowedTypes = null } = context.rules;
  return json({ maxBytes, allowedTypes, folders } satisfies LibraryJson);
}

/** There is no total, and the cursor is the id of an item on the page: either could otherwise betray a hidden item. */
export async function listItems(call: Call): Promise<Response> {
  const { context, access, query } = call;
  const folder = await access.place(readNumber('folder', query.get('folder')), 'list');
  const limit = readNumber('limit', query.get('limit'), MAX_PAGE_SIZE) ?? DEFAULT_PAGE_SIZE;
  const text = query.get('q')?.trim() ?? '';
  if (text.length > MAX_TITLE_LENGTH || text.includes('\0')) {
    throw badRequest(`"q" must be text of at most ${MAX_TITLE_LENGTH} characters.`);
  }
  const visible: Media[] = [];
  let after = readNumber('after', query.get('after'));
  for (let size = limit + 1; visible.length <= limit; size = SCAN_SIZE) {
    const batch = await findPage(context, { folder: folder?.id, text, after, size });
    for (const item of batch) {
      if (visible.length <= limit && (await access.allows('read', item))) visible.push(item);
    }
    if (batch.length < size) break;
    after = batch.at(-1)!.id;
  }
  const items = await present(call, visible.slice(0, limit));
  return json({ items, next: visible.length > limit ? items.at(-1)!.id : null } satisfies PageJson);
}

export async function showItem(call: Call): Promise<Response> {
  await call.access.require('list');
  const [item] = await present(call, [await call.access.item(Number(call.params.id))]);
  return json(item);
}
