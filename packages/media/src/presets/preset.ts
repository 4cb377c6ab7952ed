import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { MAX_PRESET_SIDE } from '../limits';

const FORMATS = ['jpeg', 'png', 'webp', 'gif', 'avif'] as const;
const FITS = ['inside', 'cover', 'contain', 'fill', 'outside'] as const;
const FLIPS = ['horizontal', 'vertical', 'both'] as const;

export type PresetFormat = (typeof FORMATS)[number];

/** The picture is turned upright, then cropped, flipped, rotated, resized and sharpened, in that order. */
export interface Preset {
  width?: number;
  height?: number;
  /** How the picture meets `width` and `height`. The default, `inside`, keeps its shape and never enlarges it. */
  fit?: (typeof FITS)[number];
  /** The default is the picture's own format, or PNG where browsers would not show that. */
  format?: PresetFormat;
  /** 1 to 100, for JPEG, WebP and AVIF. */
  quality?: number;
  /** Degrees, clockwise. */
  rotate?: number;
  flip?: (typeof FLIPS)[number];
  /** A region of the upright original, in pixels. What reaches past the picture's edge is left out. */
  crop?: { left: number; top: number; width: number; height: number };
  /** `true` for a mild amount, or a sigma of up to 10. */
  sharpen?: boolean | number;
  /** A CSS colour to put behind the picture. Without one, transparency stays, and is white in JPEG. */
  background?: string;
  /** More widths to render, which `image()` lists as a `srcset`. */
  widths?: readonly number[];
  /** The stored file, untouched. */
  original?: boolean;
  /** Browsers save it instead of showing it. */
  attachment?: boolean;
}

type Check = [wanted: string, test: (value: unknown) => boolean];

const isWhole = (value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
const oneOf = (words: readonly string[]): Check => [`one of ${words.join(', ')}`, (v) => words.includes(v as string)];
const isSide = (value: unknown): boolean => isWhole(value, 1, MAX_PRESET_SIDE);
const side: Check = [`a whole number from 1 to ${MAX_PRESET_SIDE}`, isSide];
const flag: Check = ['true or false', (v) => typeof v === 'boolean'];

const CHECKS: Record<keyof Preset, Check> = {
  width: side,
  height: side,
  fit: oneOf(FITS),
  format: oneOf(FORMATS),
  quality: ['a whole number from 1 to 100', (v) => isWhole(v, 1, 100)],
  rotate: ['a number of degrees', Number.isFinite],
  flip: oneOf(FLIPS),
  crop: [
    '{ left, top, width, height } in whole pixels',
    (v) => isPlainObject(v) && isWhole(v.left, 0) && isWhole(v.top, 0) && isWhole(v.width, 1) && isWhole(v.height, 1),
  ],
  sharpen: [
    'true, false or a number from 0.01 to 10',
    (v) => typeof v === 'boolean' || (typeof v === 'number' && v >= 0.01 && v <= 10),
  ],
  background: ['a CSS colour such as "#fff"', (v) => typeof v === 'string' && v !== ''],
  widths: [`a list of widths, each ${side[0]}`, (v) => Array.isArray(v) && v.length > 0 && v.every(isSide)],
  original: flag,
  attachment: flag,
};

/** A checked copy, with its keys in one order so that equal presets have equal JSON. */
export function checkPreset(name: string, preset: unknown): Preset {
  const fail = (problem: string) => new InvalidArgumentError(`The preset ${describeValue(name)} ${problem}.`);
  if (!/^[a-z\d][\w-]*$/i.test(name)) throw fail('needs a name of letters, digits, "-" and "_", such as "thumb"');
  if (!isPlainObject(preset)) throw fail(`must be an object such as { width: 150 }, got ${describeValue(preset)}`);
  const keys = Object.keys(preset).filter((key) => preset[key] !== undefined);
  for (const key of keys) {
    if (!Object.hasOwn(CHECKS, key)) {
      throw fail(`has an unknown option ${describeValue(key)}. The options are: ${Object.keys(CHECKS).join(', ')}`);
    }
    const [wanted, test] = CHECKS[key as keyof Preset];
    if (!test(preset[key])) throw fail(`needs ${key} to be ${wanted}, got ${describeValue(preset[key])}`);
    if (preset.original === true && key !== 'original' && key !== 'attachment') {
      throw fail(`is the original, so it cannot have ${key}`);
    }
  }
  return Object.fromEntries(keys.sort().map((key) => [key, structuredClone(preset[key])]));
}
