import type { Table } from '@medusa/storage';
import { InputError, UsageError, describePlace } from '../errors';
import { list, quote } from '../output/words';
import { distinctNames, fold } from '../values/names';
import { findKeyFault, keyText, type KeyFault } from './keys';
import { fits, kindOfFeeds } from './kinds';
import type { Feed, Source } from './types';

export interface KeyQuestion {
  table: string;
  existing: Table | undefined;
  /** A file's own `id` that cannot be the key is given another column, in place. */
  feeds: Feed[];
  upsert: boolean;
  /** The rows as they would be stored, for the given columns. */
  sourcesFor: (columns: readonly string[]) => Source[];
  notice: (message: string) => void;
}

/** The columns that tell the rows apart; none when the database is to number them. */
type Key = readonly string[];

const sameColumns = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name) => b.includes(name));

function describeFault({ at, earlier }: KeyFault): string {
  if (!earlier) return 'is empty';
  const first = earlier.file === at.file ? `line ${earlier.line}` : describePlace(earlier);
  return `repeats ${quote(keyText(at.values))} from ${first}`;
}

/** Takes these columns as the key, or says on which line they fail. */
function insistOn(key: readonly string[], { upsert, sourcesFor, notice }: KeyQuestion): Key {
  const fault = findKeyFault(sourcesFor(key), key);
  if (!fault) return key;
  const problem = `the key ${list(key)} ${describeFault(fault)}.`;
  if (!fault.earlier) throw new InputError(fault.at, `${problem} Every row needs one.`);
  if (!upsert) throw new InputError(fault.at, `${problem} Name another with --pk, or use --upsert to keep the last.`);
  notice(`${describePlace(fault.at)}: ${problem} Of rows with one key, the last is kept.`);
  return key;
}

/** The file's own `id` is the key if it can be. Otherwise it moves aside, and the database numbers the rows. */
function tryOwnId(own: Feed[], id: string, question: KeyQuestion): Key {
  const { existing, feeds, upsert, sourcesFor, notice } = question;
  const column = existing?.column(id);
  if (column && (upsert || !column.autoIncrement)) return insistOn([id], question);

  const kind = kindOfFeeds(own);
  const isSuitable = column ? own.every((feed) => fits(column, feed)) : !['json', 'real', 'boolean'].includes(kind);
  if (isSuitable && upsert) return insistOn([id], question);
  const fault = isSuitable ? findKeyFault(sourcesFor([id]), [id]) : undefined;
  if (isSuitable && !fault) return [id];

  const taken = [...new Set(feeds.map((feed) => fold(feed.column)))];
  const aside = distinctNames([...taken, 'source_id']).at(-1) as string;
  for (const feed of own) feed.column = aside;
  const place = describePlace(fault?.at ?? (own[0] as Feed).dataset);
  const problem = fault ? describeFault(fault) : `holds ${kind} values`;
  notice(`${place}: ${quote(id)} ${problem}, so it is kept as ${quote(aside)}, and each row gets a new id.`);
  return [];
}

function findKey(question: KeyQuestion): Key {
  const { table, existing, feeds } = question;
  const named = feeds.filter((feed) => feed.keyPosition !== undefined);
  if (named.length > 0) {
    const key = [
      ...new Set(named.sort((a, b) => Number(a.keyPosition) - Number(b.keyPosition)).map((feed) => feed.column)),
    ];
    const unique = existing && [existing.primaryKey, ...existing.indexes.filter((i) => i.unique).map((i) => i.columns)];
    if (!existing || unique?.some((columns) => sameColumns(columns, key))) return insistOn(key, question);
    const actual = existing.primaryKey.length > 0 ? `the key ${list(existing.primaryKey)}` : 'no key';
    throw new UsageError(
      `--pk names ${list(key)}, but table ${quote(table)} exists with ${actual}. Import into a new table with --table.`,
    );
  }

  const primaryKey = existing?.primaryKey ?? ['id'];
  const own = feeds.filter((feed) => fold(feed.column) === 'id');
  if (own[0] && sameColumns(primaryKey.map(fold), ['id'])) return tryOwnId(own, own[0].column, question);
  const missing = primaryKey.filter((name) => !feeds.some((feed) => feed.column === name));
  if (missing.length === 0 && primaryKey.length > 0) return insistOn(primaryKey, question);
  const unfilled = missing.filter((name) => {
    const column = existing?.column(name);
    return column && !column.autoIncrement && !column.hasDefault;
  });
  if (unfilled.length > 0)
    throw new UsageError(`Table ${quote(table)} has the key ${list(unfilled)}, which the file lacks.`);
  return [];
}

/** The key is `--pk`, else the key of the table that exists, else the file's own `id`, else none. */
export function chooseKey(question: KeyQuestion): Key {
  const key = findKey(question);
  if (question.upsert && key.length === 0) {
    throw new UsageError(
      `--upsert needs a key to match rows by, and those for ${quote(question.table)} have none. Name one with --pk.`,
    );
  }
  return key;
}
