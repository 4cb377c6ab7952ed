import type { Context } from '../library/context';
import type { Media } from '../models/media';
import { ORIGINAL, PREVIEW, THUMBNAIL } from '../presets/catalogue';
import type { FileJson, ItemJson } from './api-types';
import type { Call } from './route';

function presentFile({ urls, catalogue }: Context, item: Media): FileJson {
  return {
    originalName: item.originalName,
    mimeType: item.mimeType,
    size: item.size,
    width: item.info.width ?? null,
    height: item.info.height ?? null,
    url: urls.file(item, ORIGINAL),
    presets: Object.fromEntries(catalogue.presets.map((variant) => [variant.name, urls.file(item, variant)])),
    // Paths, since the page loads nothing from another host, even when baseUrl names one.
    thumbnail: urls.filePath(item, THUMBNAIL),
    preview: urls.filePath(item, PREVIEW),
  };
}

export async function present({ context, access }: Call, items: readonly Media[]): Promise<ItemJson[]> {
  const visibleParents = new Set<number | null>();
  for (const id of new Set(items.map((item) => item.parentId))) {
    if (id !== null && (await access.peek(id))) visibleParents.add(id);
  }
  return items.map((item) => ({
    id: item.id,
    type: item.isFolder ? 'folder' : 'file',
    title: item.title,
    description: item.description,
    parent: visibleParents.has(item.parentId) ? item.parentId : null,
    createdAt: new Date(item.p3MediaMeta?.timeIn('createdAt') ?? NaN).toJSON(),
    file: item.isFolder ? null : presentFile(context, item),
  }));
}
