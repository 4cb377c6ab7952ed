import { types } from 'node:util';
import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import type { Decoder, RawRow, Table } from '@medusa/storage';
import { pickAttributes } from '../model/attributes';
import type { Attributes } from '../model/face';
import { isModel } from '../model/model';
import type { ModelType } from '../model/model-type';
import { sameItems } from '../model/same-items';
import type { ModelStore } from '../store';
import { fullLabel } from './labels';

/** Rows to build models from. */
export interface RowSet {
  readonly labels: readonly string[];
  readonly rows: readonly RawRow[];
  /** Where the rows came from, if they are still in the driver's raw form. */
  readonly store?: ModelStore;
  tableOf(type: ModelType): Table | undefined;
  /** For a position that is no column of a known table. */
  decoderAt(position: number): Decoder | undefined;
}

/** The fields of an object, a `Map` or a model. */
export function toAttributes(data: unknown): Attributes {
  if (isPlainObject(data)) return data;
  if (isModel(data)) return pickAttributes(data, () => true);
  if (types.isMap(data)) return Object.fromEntries(data) as Attributes;
  if (typeof data === 'object' && data !== null && !(Symbol.iterator in data)) return { ...data };
  throw new InvalidArgumentError(`Expected an object of attributes, got ${describeValue(data)}.`);
}

/** A model gets its own copy, so that a change inside it shows against the row that it came from. */
function copy(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (types.isDate(value)) return new Date(value.getTime());
  if (types.isUint8Array(value)) return Buffer.from(value);
  if (Array.isArray(value)) return value.map(copy);
  return isPlainObject(value) ? Object.fromEntries(Object.entries(value).map(([key, it]) => [key, copy(it)])) : value;
}

/** One row or many, as objects. Their values are taken as given. */
export function rowSetOf(data: unknown): RowSet {
  const positions = new Map<string, number>();
  let known: string[] = [];
  const rows = (Array.isArray(data) ? data : [data]).map((item) => {
    const attributes = toAttributes(item);
    const labels = Object.keys(attributes);
    if (sameItems(labels, known)) return Object.values(attributes);
    // An array that grows is given spare room, which every model would then keep.
    const row = new Array<unknown>(Math.max(labels.length, positions.size));
    for (const label of labels) {
      let position = positions.get(label);
      if (position === undefined) positions.set(label, (position = positions.size));
      row[position] = attributes[label];
    }
    if (known.length < positions.size) known = [...positions.keys()];
    return row;
  });
  return { labels: [...positions.keys()].map(fullLabel), rows, tableOf: () => undefined, decoderAt: () => copy };
}
