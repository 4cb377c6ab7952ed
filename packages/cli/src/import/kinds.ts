import { widen } from '@medusa/flex-model/engine';
import { InvalidValueError, type Column, type ColumnDefinition, type ColumnKind, type Table } from '@medusa/storage';
import { UsageError } from '../errors';
import { quote } from '../output/words';
import type { Kind } from '../survey/survey';
import { converter } from '../values/convert';
import type { Feed } from './types';

/** A field's filled values, as they would go into a column of this kind. */
function* valuesAs(kind: ColumnKind, { dataset, field, spelling }: Feed): Iterable<unknown> {
  const convert = converter(kind, spelling);
  for (const { rows } of dataset.batches()) {
    for (const row of rows) if (row[field.index] != null) yield convert(row[field.index]);
  }
}

/** Whether a column can take the field as it is, such as 0 and 1 for booleans, or ISO text from JSON for dates. */
export function fits(column: Column, feed: Feed): boolean {
  if (feed.kind === column.kind || feed.kind === 'null' || column.kind === 'json') return true;
  if (column.kind === 'null' || feed.spelling.insisted) return false;
  if (column.kind === 'text') return feed.kind !== 'json';
  try {
    for (const value of valuesAs(column.kind, feed)) {
      if (value === undefined) return false;
      column.encode(value);
    }
    return true;
  } catch (error) {
    if (error instanceof InvalidValueError) return false;
    throw error;
  }
}

function merge(a: Kind, b: Kind): Kind {
  return [a, b].sort().join() === 'bigint,integer' ? 'bigint' : widen<Kind>(a, b);
}

/** Room for the longest of the values, and for sums of money at least. */
function decimalSize(feeds: readonly Feed[]): { precision: number; scale: number } {
  let [whole, scale] = [16, 2];
  for (const feed of feeds) {
    for (const value of valuesAs('decimal', feed)) {
      const [before = '', after = ''] = ((value ?? '') as string).replace('-', '').split('.');
      whole = Math.max(whole, before.length);
      scale = Math.max(scale, after.length);
    }
  }
  return { precision: whole + scale, scale };
}

/** The kind that holds what all these fields bring. */
export const kindOfFeeds = (feeds: readonly Feed[]): Kind => feeds.map((feed) => feed.kind).reduce(merge, 'null');

/** The column that these fields need, or `undefined` when the one that exists will do, or must. */
export function neededColumn(name: string, feeds: readonly Feed[], table?: Table): ColumnDefinition | undefined {
  const column = table?.column(name);
  const insisted = feeds.find((feed) => feed.spelling.insisted)?.kind;
  const misfits = column ? feeds.filter((feed) => !fits(column, feed)) : feeds;
  let kind = kindOfFeeds(misfits);
  if (column) {
    if (misfits.length === 0 || !column.managed || table?.primaryKey.includes(name)) return undefined;
    kind = widen(column.kind, kind) as Kind;
    if (insisted && kind !== insisted && kind !== column.kind) {
      throw new UsageError(
        `--type cannot make ${quote(name)} ${insisted}: the table has it as ${column.kind} already.`,
      );
    }
    if (kind === column.kind) return undefined;
  }
  return { name, kind, ...(kind === 'decimal' && decimalSize(feeds)) };
}
