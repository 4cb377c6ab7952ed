import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Column } from '../api/schema';
import { InvalidNameError } from '../errors';
import type { Bindings } from '../sql/bindings';

/** PostgreSQL's limit holds everywhere, so that a database can move there. */
export const MAX_NAME_BYTES = 63;

export function quoteWith(mark: string): (name: string) => string {
  return (name) => {
    if (typeof name !== 'string' || name.includes('\0')) throw invalidName(name, 'it must be text without NUL');
    return mark + name.replaceAll(mark, mark + mark) + mark;
  };
}

export function invalidName(name: unknown, reason: string): InvalidNameError {
  return new InvalidNameError(`${describeValue(name)} cannot name a table or column: ${reason}. Choose another name.`);
}

export function checkName(name: string): void {
  if (typeof name !== 'string' || name === '') throw invalidName(name, 'a name is text that is not empty');
  if (name.includes('\0') || !name.isWellFormed()) throw invalidName(name, 'it has NUL or half of a surrogate pair');
  const bytes = Buffer.byteLength(name);
  if (bytes > MAX_NAME_BYTES) throw invalidName(name, `it has ${bytes} bytes, and the limit is ${MAX_NAME_BYTES}`);
}

/** `unlimited` is how the database spells a limit that is there only to allow an offset. */
export function limitWith(unlimited: string) {
  return (limit: number | undefined, offset: number | undefined, bindings: Bindings): string => {
    const bind = (name: string, count: number): string => {
      if (Number.isSafeInteger(count) && count >= 0) return bindings.bind(count);
      throw new InvalidArgumentError(`${name} must be a whole number, 0 or more, got ${describeValue(count)}.`);
    };
    if (limit === undefined && offset === undefined) return '';
    const head = ` limit ${limit === undefined ? unlimited : bind('limit', limit)}`;
    return offset === undefined ? head : `${head} offset ${bind('offset', offset)}`;
  };
}

/** Repeats the last value up to a round count, so that lists of any length share a few statements. */
export function paddedList(values: readonly unknown[], bind: (value: unknown) => string): string {
  const { length } = values;
  const size = length > 1024 ? Math.ceil(length / 1024) * 1024 : 2 ** Math.ceil(Math.log2(length));
  return Array.from({ length: size }, (_, index) => bind(values[Math.min(index, length - 1)])).join(', ');
}

export function nameList(columns: readonly Column[]): string {
  return columns.map((column) => column.quotedName).join(', ');
}

export function plainLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Select lists for the servers, whose results describe their own columns. */
export const serverSelects = {
  forUpdate: ' for update',
  selectColumn: (quotedAlias: string, column: Column): string => `${quotedAlias}.${column.quotedName}`,
  selectAll: (quotedAlias: string): string => `${quotedAlias}.*`,
};
