import { addFile, createFolder, updateItem } from '../library/changes';
import { findItems } from '../library/queries';
import { removeItem } from '../library/remove';
import type { Media } from '../models/media';
import { readJson, readNumber } from './input';
import { withUpload } from './multipart';
import { present } from './present';
import { json } from './responses';
import type { Call } from './route';

async function answer(call: Call, item: Media, status: number): Promise<Response> {
  const [presented] = await present(call, [item]);
  return json(presented, status);
}

/** The folder is in the query string, so that the request is judged before its body is read. */
export async function upload(call: Call): Promise<Response> {
  const { context, request, access, query } = call;
  const folder = await access.place(readNumber('folder', query.get('folder')), 'create');
  const item = await withUpload(request, context.rules.maxBytes, ({ name, content }) =>
    addFile(context, content, { name: query.get('name') ?? name, title: query.get('title') ?? undefined, folder }),
  );
  return answer(call, item, 201);
}

export async function makeFolder(call: Call): Promise<Response> {
  const body = await readJson(call.request, ['title', 'parent']);
  const parent = await call.access.place(readNumber('parent', body.parent), 'create');
  return answer(call, await createFolder(call.context, body.title as string, { parent }), 201);
}

export async function update(call: Call): Promise<Response> {
  const { context, request, access, params } = call;
  const item = await access.item(Number(params.id), 'update');
  const { parent, ...texts } = await readJson(request, ['title', 'description', 'parent']);
  const folder =
    parent === undefined ? undefined : ((await access.place(readNumber('parent', parent), 'create')) ?? null);
  return answer(call, await updateItem(context, item, { ...texts, folder }), 200);
}

export async function remove({ context, access, params, query }: Call): Promise<Response> {
  const item = await access.item(Number(params.id), 'delete');
  await removeItem(context, item, {
    recursive: query.get('recursive') === 'true',
    async approve(ids) {
      for (const inside of await findItems(context, ids)) {
        await access.require('read', inside);
        await access.require('delete', inside);
      }
    },
  });
  return new Response(null, { status: 204 });
}
