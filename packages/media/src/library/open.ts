import type { Cache } from '@medusa/cache-file';
import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { getStorage, type Storage } from '@medusa/storage';
import { openDisk } from '../disks/open-disk';
import type { S3Options } from '../disks/s3-settings';
import type { Authorize } from '../http/access';
import { Urls } from '../http/urls';
import { DEFAULT_MAX_BYTES, DEFAULT_MAX_PIXELS } from '../limits';
import { Catalogue } from '../presets/catalogue';
import type { Preset } from '../presets/preset';
import { Renderer } from '../presets/renderer';
import { Layout } from '../schema/layout';
import { prepareTables } from '../schema/prepare';
import { ITEMS } from '../schema/tables';
import { MediaLibrary } from './library';
import { Sweeper } from './sweeper';

export interface MediaLibraryOptions {
  /** A storage, or the name of one. The default is `'db'`. */
  storage?: Storage | string;
  /** A folder, or `s3://bucket/prefix`. */
  root: string;
  s3?: S3Options;
  /** Where rendered presets are kept. The default is `Cache.active()`. */
  cache?: Cache;
  /** Where the handler is mounted: a path, or a URL. The default is `/media`. */
  baseUrl?: string;
  maxBytes?: number;
  /** The largest picture that presets are rendered from. */
  maxPixels?: number;
  /** Types such as `application/pdf`, and families such as `image/*`. The default is all. */
  allowedTypes?: readonly string[];
  presets?: Record<string, Preset>;
  /** Decides every request. Without it the handler serves public files, and nothing else. */
  authorize?: Authorize;
  /** Hears of each failure that no caller sees: behind a status of 500, in the cache, in deleting a file. The default logs it. */
  onError?: (error: unknown) => void;
  /** Makes no tables, and refuses changes. */
  readOnly?: boolean;
}

type Check = [wanted: string, test: (value: unknown) => boolean];

const positive: Check = ['a whole number above 0', (value) => Number.isSafeInteger(value) && (value as number) > 0];
const callback: Check = ['a function', (value) => typeof value === 'function'];
const checkedLater: Check = ['', () => true];
const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Record<string, unknown> | null)?.[name] === 'function';

const CHECKS: Record<keyof MediaLibraryOptions, Check> = {
  storage: [
    'what connect() resolves to, or its name',
    (value) => typeof value === 'string' || hasMethod(value, 'transaction'),
  ],
  root: checkedLater,
  s3: ['an object', isPlainObject],
  cache: ['what openCache() resolves to', (value) => hasMethod(value, 'getVar')],
  baseUrl: checkedLater,
  maxBytes: positive,
  maxPixels: positive,
  allowedTypes: [
    'a list such as ["image/*", "application/pdf"]',
    (value) =>
      Array.isArray(value) && value.every((type) => /^(?:[\w.+-]+\/(?:[\w.+-]+|\*)|\*\/\*)$/.test(String(type))),
  ],
  presets: checkedLater,
  authorize: callback,
  onError: callback,
  readOnly: ['true or false', (value) => typeof value === 'boolean'],
};

/** A misspelt `allowedTypes` or `authorize` must not pass for none. */
function checkOptions(options: unknown): void {
  if (!isPlainObject(options)) {
    throw new InvalidArgumentError(
      `openMediaLibrary takes options such as { root: './media' }, got ${describeValue(options)}.`,
    );
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHECKS, name)) {
      throw new InvalidArgumentError(
        `There is no option ${describeValue(name)}. The options are: ${Object.keys(CHECKS).join(', ')}.`,
      );
    }
    const [wanted, test] = CHECKS[name as keyof MediaLibraryOptions];
    if (value !== undefined && !test(value))
      throw new InvalidArgumentError(`${name} must be ${wanted}, got ${describeValue(value)}.`);
  }
}

/** Opens a library, and makes its tables if they are not there. */
export async function openMediaLibrary(options: MediaLibraryOptions): Promise<MediaLibrary> {
  checkOptions(options);
  const { maxBytes = DEFAULT_MAX_BYTES, maxPixels = DEFAULT_MAX_PIXELS, readOnly = false, authorize } = options;
  const onError = options.onError ?? ((error: unknown) => console.error(error));
  const storage = typeof options.storage === 'object' ? options.storage : getStorage(options.storage);
  if (storage.currentTransaction) {
    throw new InvalidArgumentError(
      'Open the media library before the transaction begins. Its methods can then join it.',
    );
  }
  const urls = new Urls(options.baseUrl ?? '/media');
  const catalogue = await Catalogue.from(options.presets);
  const disk = await openDisk(options.root, options.s3);
  try {
    const isMarked = await Layout.check(disk);
    const libraryId = await prepareTables(storage, readOnly);
    return new MediaLibrary({
      storage,
      table: (await storage.schema.table(ITEMS.table))!,
      disk,
      layout: new Layout(disk, libraryId, isMarked),
      sweeper: new Sweeper(storage, onError),
      rules: {
        maxBytes,
        allowedTypes: options.allowedTypes?.map((type) => type.toLowerCase()),
        stagingMode: disk.stagingMode,
      },
      catalogue,
      renderer: new Renderer(disk, { storage, cache: options.cache, maxPixels, onError }),
      urls,
      readOnly,
      authorize,
      onError,
    });
  } catch (error) {
    disk.close();
    throw error;
  }
}
