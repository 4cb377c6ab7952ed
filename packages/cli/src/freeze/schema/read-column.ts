import { InvalidValueError, type Column, type Dialect, type Table } from '@medusa/storage';
import { draftColumn } from '@medusa/storage/engine';
import { sameList, type FrozenColumn, type Traits } from './snapshot';

const MAX_PRECISION = 65;
const MAX_SCALE = 30;
const MAX_LENGTH = 10_000_000;

/** Native types with no kind whose values are strings. */
const TEXTUAL = /^(?:time|uuid|guid|string|interval|inet|cidr|macaddr|xml)(?!.*\[\]$)/i;

/** Takes a sentence about something that the migration does not reproduce. */
export type Remark = (problem: string) => void;

function standIn(table: Table, { name, nativeType }: Column, remark: Remark): 'text' | 'json' {
  const keys = [table.primaryKey, ...[...table.indexes, ...table.foreignKeys].map(({ columns }) => columns)];
  // JSON keeps any value with its type, but cannot be indexed.
  const kind = TEXTUAL.test(nativeType) || keys.some((key) => key.includes(name)) ? 'text' : 'json';
  remark(`A type that the databases do not share becomes ${kind}`);
  return kind;
}

function sizeOf({ kind, length, precision, scale = 0 }: Column, remark: Remark): Partial<FrozenColumn> {
  if (kind === 'text') return length !== undefined && length > 0 && length <= MAX_LENGTH ? { length } : {};
  if (kind !== 'decimal') return {};
  if (precision && precision <= MAX_PRECISION && scale <= Math.min(precision, MAX_SCALE)) return { precision, scale };
  remark(`A decimal with no size that the databases share gets ${MAX_PRECISION} digits, ${MAX_SCALE} after the point`);
  return { precision: MAX_PRECISION, scale: precision ? Math.min(scale, MAX_SCALE) : MAX_SCALE };
}

/** The default as a migrated database will give it back. */
function portableDefault(dialect: Dialect, definition: FrozenColumn, column: Column): unknown {
  try {
    const value = column.defaultValue;
    if (value === undefined || definition.autoIncrement) return undefined;
    return draftColumn(dialect, 'table', { ...definition, name: 'column', default: value }).defaultValue ?? undefined;
  } catch (error) {
    // SQLite lets a column have a default that its type cannot hold.
    if (error instanceof InvalidValueError) return undefined;
    throw error;
  }
}

/** The nearest column that a migration can make on every database. */
export function readColumn(dialect: Dialect, table: Table, column: Column, remark: Remark): FrozenColumn {
  const { name, generated } = column;
  const kind = column.kind === 'other' ? standIn(table, column, remark) : column.kind;
  const counts = column.autoIncrement && kind === 'integer' && sameList(table.primaryKey, [name]);
  const frozen: FrozenColumn = {
    name,
    kind,
    ...sizeOf(column, remark),
    nullable: (column.nullable || generated) && !table.primaryKey.includes(name),
    ...(counts && { autoIncrement: true }),
  };
  const value = portableDefault(dialect, frozen, column);
  if (value !== undefined) frozen.default = value;

  const traits: Traits = {
    ...(generated && { generated }),
    ...(!counts && value === undefined && (column.hasDefault || column.autoIncrement) && { filled: true }),
    ...(column.kind === 'other' && { untyped: true }),
  };
  if (kind === 'integer' && !column.managed && !counts && /big|int8/i.test(column.nativeType)) {
    remark('A 64-bit integer column becomes one that takes values up to 2^53');
  }
  if (traits.generated) remark('A generated column becomes a plain one, which nothing fills');
  if (traits.filled) remark('A default that is not a constant of its column is left out');
  if (kind === 'null')
    remark('A column that has held only null takes nothing else until you save a value and freeze again');
  return Object.keys(traits).length > 0 ? { ...frozen, traits } : frozen;
}
