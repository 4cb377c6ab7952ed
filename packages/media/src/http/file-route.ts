import { missingFile } from '../disks/disk';
import type { Context } from '../library/context';
import type { Media } from '../models/media';
import { PREVIEW, THUMBNAIL, type Variant } from '../presets/catalogue';
import { formatOf } from '../presets/renderer';
import { notFound } from './responses';
import type { Call, Route } from './route';
import { sendFile, type FileToSend } from './send-file';
import { toWebStream } from './streams';
import { fileNameOf, versionOf } from './urls';

const YEAR_SECONDS = 365 * 24 * 60 * 60;

function cacheControl({ authorize }: Context, item: Media, isCurrentUrl: boolean): string {
  // What `authorize` allowed for one visitor, a shared cache must not hand to the next.
  const audience = authorize ? 'private' : 'public';
  if (!isCurrentUrl) return `${audience}, no-cache`;
  const end = item.p3MediaMeta?.timeIn('end');
  const seconds = end === undefined ? YEAR_SECONDS : Math.floor((end - Date.now()) / 1000);
  return `${audience}, max-age=${Math.max(0, Math.min(YEAR_SECONDS, seconds || 0))}, immutable`;
}

async function openOriginal({ disk }: Context, item: Media): ReturnType<FileToSend['open']> {
  const path = item.path ?? '';
  const size = await disk.size(path);
  if (size === undefined) throw missingFile(disk, path);
  return {
    size,
    async read(range) {
      const stream = await disk.read(path, range);
      return toWebStream(stream, () => stream.destroy());
    },
  };
}

async function openRendition({ renderer }: Context, item: Media, variant: Variant): ReturnType<FileToSend['open']> {
  const { data } = await renderer.render(item, variant);
  return { size: data.length, read: async (range) => (range ? data.subarray(range.start, range.end + 1) : data) };
}

async function serve({ context, request, access, params }: Call): Promise<Response> {
  const variant = context.catalogue.find(params.preset?.replace('%40', '@'));
  if (!variant) throw notFound();
  const item = await access.item(Number(params.id));
  const { preset } = variant;
  if (item.isFolder && preset.original) throw notFound();
  if ((variant === THUMBNAIL || variant === PREVIEW) && !context.authorize) throw notFound();
  const version = versionOf(item, variant);
  return sendFile(request, {
    name: fileNameOf(item, variant),
    mimeType: preset.original ? item.mimeType : `image/${formatOf(item, preset)}`,
    attachment: preset.attachment === true,
    etag: `"${version}"`,
    // An old link gives today's content, but not to keep.
    cacheControl: cacheControl(context, item, params.version === version),
    open: () => (preset.original ? openOriginal(context, item) : openRendition(context, item, variant)),
  });
}

export const fileRoute: Route = {
  pattern: /^\/files\/(?<id>\d{1,15})\/(?<version>[^/]+)\/(?:(?<preset>[^/]+)\/)?[^/]+$/,
  methods: { GET: serve },
};
