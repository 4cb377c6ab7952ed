import { SVG_TYPE } from '../ingest/sniff';
import { MAX_PICTURE_BYTES, MAX_SVG_BYTES } from '../limits';
import type { PresetFormat } from './preset';

/** What is known of a file's content. Sizes are those of the upright picture, and of one frame. */
export interface MediaInfo {
  width?: number;
  height?: number;
  hasAlpha?: boolean;
  /** Only for an animation. */
  frames?: number;
  [key: string]: unknown;
}

/** The types that presets are rendered from, each with the format it gets when a preset names none. */
const PICTURE_FORMATS = new Map<string, PresetFormat>([
  ['image/jpeg', 'jpeg'],
  ['image/pjpeg', 'jpeg'],
  ['image/png', 'png'],
  ['image/x-png', 'png'],
  ['image/apng', 'png'],
  ['image/webp', 'webp'],
  ['image/gif', 'gif'],
  ['image/avif', 'avif'],
  ['image/tiff', 'png'],
  [SVG_TYPE, 'png'],
]);

/** Phundament's rows may hold `image/png; charset=binary`. */
const bare = (mimeType: string | null): string => mimeType?.split(';', 1)[0]?.trim().toLowerCase() ?? '';

export const isPicture = (mimeType: string | null): boolean => PICTURE_FORMATS.has(bare(mimeType));

export const defaultFormat = (mimeType: string | null): PresetFormat => PICTURE_FORMATS.get(bare(mimeType)) ?? 'png';

export const maxPictureBytes = (mimeType: string | null): number =>
  bare(mimeType) === SVG_TYPE ? MAX_SVG_BYTES : MAX_PICTURE_BYTES;

/** sharp is slow to load, and many processes never touch a picture. */
export async function loadSharp() {
  return (await import('sharp')).default;
}

/** Reads the header only. A damaged picture is still worth keeping, so it only has no info. */
export async function inspectPicture(path: string, mimeType: string, size: number): Promise<MediaInfo> {
  if (!isPicture(mimeType) || size > maxPictureBytes(mimeType)) return {};
  const sharp = await loadSharp();
  try {
    const { autoOrient, hasAlpha, pages = 1, delay } = await sharp(path, { limitInputPixels: false }).metadata();
    return { ...autoOrient, hasAlpha, ...(delay && pages > 1 ? { frames: pages } : {}) };
  } catch {
    return {};
  }
}
