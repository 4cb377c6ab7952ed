import type { Storage, Table } from '@medusa/storage';
import type { Disk } from '../disks/disk';
import { LibraryNotOpenError } from '../errors';
import type { Authorize } from '../http/access';
import type { Urls } from '../http/urls';
import type { IngestRules } from '../ingest/stage';
import type { Catalogue } from '../presets/catalogue';
import type { Renderer } from '../presets/renderer';
import type { Layout } from '../schema/layout';
import type { Sweeper } from './sweeper';

/** The parts of one open library. */
export interface Context {
  readonly storage: Storage;
  /** `p3_media` as it was when the library opened. */
  readonly table: Table;
  readonly disk: Disk;
  readonly layout: Layout;
  readonly sweeper: Sweeper;
  readonly rules: IngestRules;
  readonly catalogue: Catalogue;
  readonly renderer: Renderer;
  readonly urls: Urls;
  readonly readOnly: boolean;
  readonly authorize: Authorize | undefined;
  readonly onError: (error: unknown) => void;
}

const openOn = new WeakMap<Storage, Context[]>();
const givenOutBy = new WeakMap<object, Context>();

export function register(context: Context): void {
  openOn.set(context.storage, [...(openOn.get(context.storage) ?? []), context]);
}

export function unregister(context: Context): void {
  openOn.set(context.storage, openOn.get(context.storage)?.filter((other) => other !== context) ?? []);
}

export function adopt<T extends object>(context: Context, item: T): T {
  givenOutBy.set(item, context);
  return item;
}

/** The library that gave the item out, or else the one opened last on its storage. */
export function contextOf(item: object, storage: Storage, purpose: string): Context {
  const open = openOn.get(storage) ?? [];
  const context = open.find((each) => each === givenOutBy.get(item)) ?? open.at(-1);
  if (!context) throw new LibraryNotOpenError(purpose);
  return context;
}
