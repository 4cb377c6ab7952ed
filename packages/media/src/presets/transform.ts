import type { Sharp } from 'sharp';
import { PictureError, reasonOf } from '../errors';
import { MAX_RENDER_SECONDS } from '../limits';
import { clampCrop, isExactSize, type Size } from './geometry';
import { loadSharp } from './pictures';
import type { Preset, PresetFormat } from './preset';

export interface Rendition {
  data: Buffer;
  mimeType: string;
  /** Of one frame. Absent only for an original whose size is not known. */
  width: number | undefined;
  height: number | undefined;
}

export interface TransformJob {
  input: Buffer;
  /** Names the picture in errors. */
  label: string;
  preset: Preset;
  format: PresetFormat;
  maxPixels: number;
  maxSeconds?: number;
}

/** Gives the next pass the time that is left, and throws when none is. */
type Timed = (image: Sharp) => Sharp;

const CLEAR = '#ffffff00';

function tooSlow({ label, maxSeconds = MAX_RENDER_SECONDS }: TransformJob, cause?: unknown): PictureError {
  const message = `The picture ${label} took longer to render than the limit of ${maxSeconds} s.`;
  return new PictureError('MEDIA_PICTURE_TOO_LARGE', message, { cause });
}

/** One time limit for all the passes of a render. */
function startClock(job: TransformJob): Timed {
  const deadline = performance.now() + (job.maxSeconds ?? MAX_RENDER_SECONDS) * 1000;
  return (image) => {
    const seconds = Math.ceil((deadline - performance.now()) / 1000);
    if (seconds <= 0) throw tooSlow(job);
    return image.timeout({ seconds });
  };
}

function shape(image: Sharp, { preset, format }: TransformJob): Sharp {
  const { width, height, fit = 'inside', flip, rotate, sharpen } = preset;
  const background = preset.background ?? (format === 'jpeg' ? '#fff' : CLEAR);
  if (flip) image.flop(flip !== 'vertical').flip(flip !== 'horizontal');
  if (rotate) image.rotate(rotate, { background });
  if (width ?? height) {
    const bothSides = width !== undefined && height !== undefined;
    image.resize({
      width,
      height,
      fit: bothSides ? fit : 'inside',
      background,
      withoutEnlargement: !isExactSize(preset),
    });
  }
  if (sharpen) image.sharpen(sharpen === true ? undefined : { sigma: sharpen });
  return background === CLEAR ? image : image.flatten({ background });
}

/** For what sharp cannot do in one pass: turn an animation, which it holds as one tall strip, or rotate after cropping. */
async function shapeEachFrame(image: Sharp, { width, height }: Size, job: TransformJob, timed: Timed): Promise<Sharp> {
  const sharp = await loadSharp();
  const strip = await timed(image).ensureAlpha().raw().toBuffer();
  const frameBytes = width * height * 4;
  const frames = [];
  for (let start = 0; start < strip.length; start += frameBytes) {
    const frame = sharp(strip.subarray(start, start + frameBytes), { raw: { width, height, channels: 4 } });
    const shaped = await timed(shape(frame, job)).raw().toBuffer({ resolveWithObject: true });
    // Every frame is held in memory, at the size that the preset gives it.
    checkPixels(shaped.info, strip.length / frameBytes, job, 'would have');
    frames.push(shaped);
  }
  const { info } = frames[0]!;
  const raw = {
    width: info.width,
    height: info.height * frames.length,
    pageHeight: info.height,
    channels: info.channels,
  };
  return sharp(Buffer.concat(frames.map(({ data }) => data)), { raw, animated: true });
}

function checkPixels({ width, height }: Size, frames: number, { label, maxPixels }: TransformJob, verb = 'has'): void {
  if (width * height * frames <= maxPixels) return;
  const size = `${width} by ${height} pixels${frames > 1 ? ` in each of ${frames} frames` : ''}`;
  const message = `The picture ${label} ${verb} ${size}, past the limit of ${maxPixels} pixels (maxPixels).`;
  throw new PictureError('MEDIA_PICTURE_TOO_LARGE', message);
}

/** sharp's errors have no codes. */
function failureOf(job: TransformJob, cause: unknown): PictureError {
  if (cause instanceof PictureError) return cause;
  if (/^timeout: \d+% complete/m.test(String((cause as Partial<Error> | undefined)?.message)))
    return tooSlow(job, cause);
  const [start, reason] = [`The picture ${job.label} could not be rendered`, reasonOf(cause)];
  return /too large for the \w+ format/.test(reason)
    ? new PictureError('MEDIA_PICTURE_TOO_LARGE', `${start}: ${reason}. Give the preset a width and a height.`, {
        cause,
      })
    : new PictureError('MEDIA_PICTURE_DAMAGED', `${start}, and may be damaged or cut short: ${reason}.`, { cause });
}

/** sharp converts to sRGB through the picture's own profile, and writes no metadata, so no GPS position either. */
export async function transform(job: TransformJob): Promise<Rendition> {
  const { input, preset, format } = job;
  const sharp = await loadSharp();
  const timed = startClock(job);
  try {
    const source = await sharp(input, { limitInputPixels: false }).metadata();
    const { pages = 1, delay, loop, autoOrient: size } = source;
    const animated = delay !== undefined && pages > 1 && (format === 'gif' || format === 'webp');
    checkPixels(source, animated ? pages : 1, job);
    // Cameras write many files that only raise warnings, and every viewer shows those.
    const image = sharp(input, { animated, autoOrient: true, failOn: 'error', limitInputPixels: job.maxPixels });
    const crop = preset.crop && clampCrop(preset.crop, size);
    if (crop) image.extract(crop);
    const needsFrames = animated ? preset.rotate || preset.flip : preset.rotate && crop;
    const shaped = needsFrames ? await shapeEachFrame(image, crop ?? size, job, timed) : shape(image, job);
    const quality = format === 'png' ? undefined : preset.quality;
    const { data, info } = await timed(shaped)
      .toFormat(format, { quality, ...(animated ? { delay, loop } : {}) })
      .toBuffer({ resolveWithObject: true });
    return { data, mimeType: `image/${format}`, width: info.width, height: info.pageHeight ?? info.height };
  } catch (cause) {
    throw failureOf(job, cause);
  }
}
