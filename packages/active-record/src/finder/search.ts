import { types } from 'node:util';
import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { InvalidCriteriaError, type Columns, type PageOptions } from '@medusa/flex-model';
import { db, type Column, type Conditional, type Table } from '@medusa/storage';
import { entriesOf, type Input } from '../model/mass-assignment';
import { parseByFormat } from '../validators/date-format';

export interface SearchOptions extends PageOptions {
  order?: Columns | undefined;
}

const MAX_PAGE_SIZE = 10_000;
const MAX_FILTER_LENGTH = 1000;

const COMPARISONS = { '=': db.eq, '<>': db.ne, '<': db.lt, '<=': db.lte, '>': db.gt, '>=': db.gte };
type Operator = keyof typeof COMPARISONS;

const PERIODS = [
  ['yyyy-MM-dd', (date: Date) => date.setUTCDate(date.getUTCDate() + 1)],
  ['yyyy-MM', (date: Date) => date.setUTCMonth(date.getUTCMonth() + 1)],
  ['yyyy', (date: Date) => date.setUTCFullYear(date.getUTCFullYear() + 1)],
] as const;

/** A day, a month or a year stands for all of its moments, in UTC. */
function withinPeriod({ name, kind }: Column, operator: Operator, text: string): Conditional | undefined {
  for (const [format, advance] of PERIODS) {
    const first = parseByFormat(text, format);
    if (!first) continue;
    const next = new Date(advance(new Date(first)));
    const bound = (date: Date) => (kind === 'day' ? date.toISOString().slice(0, 10) : date);
    const key = db.key(name);
    const before = db.lt(key, bound(first));
    const after = next.getUTCFullYear() > 9999 ? db.or() : db.gte(key, bound(next));
    const outside = db.or(before, after);
    const byOperator = { '=': db.not(outside), '<>': outside, '<': before, '>': after };
    return { ...byOperator, '<=': db.not(after), '>=': db.not(before) }[operator];
  }
  return undefined;
}

function fromText(column: Column, given: string): Conditional | undefined {
  const trimmed = given.trim();
  const operator = /^(?:<>|<=|>=|<|>|=)/.exec(trimmed)?.[0] as Operator | undefined;
  const text = trimmed.slice(operator?.length).trimStart();
  if (text === '') return undefined;
  const key = db.key(column.name);
  if (column.kind === 'text' && operator === undefined) return db.contains(key, text);
  if (column.kind === 'text' && operator === '<>') return db.not(db.contains(key, text));
  const isTime = column.kind === 'date' || column.kind === 'day';
  return (isTime && withinPeriod(column, operator ?? '=', text)) || COMPARISONS[operator ?? '='](key, text);
}

function fromFilter(column: Column, filter: unknown): Conditional | undefined {
  const values = [filter].flat().filter((value) => value !== undefined && value !== null && value !== '');
  for (const value of values) {
    const isFit =
      typeof value === 'string' ? value.length <= MAX_FILTER_LENGTH : typeof value !== 'object' || types.isDate(value);
    if (isFit) continue;
    throw new InvalidCriteriaError(
      `The filter "${column.name}" takes a value, a list of values, or text of at most ${MAX_FILTER_LENGTH} ` +
        `characters, got ${describeValue(value)}.`,
    );
  }
  if (values.length === 0) return undefined;
  return typeof filter === 'string' ? fromText(column, filter) : db.in(db.key(column.name), values);
}

/** Filters on anything but a safe column are ignored, as a query string holds other things too. */
export function readFilters(filters: Input, table: Table, safe: readonly string[]): Conditional {
  const conditions = entriesOf(filters).flatMap(([name, filter]) => {
    const column = safe.includes(name) ? table.column(name) : undefined;
    return (column && fromFilter(column, filter)) ?? [];
  });
  return db.and(...conditions);
}

/** The options may come from a URL, so they never carry SQL, and an empty one counts as not given. */
export function readSearchOptions(options: SearchOptions): SearchOptions {
  const { page, pageSize, order, ...rest } = isPlainObject(options) ? options : { options };
  const [stray] = Object.keys(rest);
  if (stray !== undefined) {
    throw new InvalidArgumentError(
      `search() takes { page, pageSize, order }, got "${stray}". Put criteria on the finder.`,
    );
  }
  if (Number(pageSize) > MAX_PAGE_SIZE) {
    throw new InvalidCriteriaError(`pageSize may be at most ${MAX_PAGE_SIZE}, got ${describeValue(pageSize)}.`);
  }
  const given = <T>(value: T) => (value === '' || value === null ? undefined : value);
  return { page: given(page), pageSize: given(pageSize), order: given(order) } as SearchOptions;
}
