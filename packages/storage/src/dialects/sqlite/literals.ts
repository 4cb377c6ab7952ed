import type { Column } from '../../api/schema';
import { SchemaChangeError } from '../../errors';
import { detailsOf } from '../../schema/column';
import { plainLiteral, quoteWith } from '../common';

export const quote = quoteWith('"');

export function defaultClause(column: Column): string {
  if (!column.hasDefault) return '';
  const value = detailsOf(column).spec.rawDefault;
  if (Buffer.isBuffer(value)) return ` default x'${value.toString('hex')}'`;
  // With fewer digits, SQLite may read a very large or small real as its neighbour.
  if (typeof value === 'number' && !/^-?[\d.]{1,16}$/.test(String(value))) return ` default ${value.toPrecision(17)}`;
  if (typeof value !== 'string') return ` default ${String(value)}`;
  if (value.includes('\0')) throw new SchemaChangeError(`The default of column "${column.name}" cannot hold NUL.`);
  return ` default ${plainLiteral(value)}`;
}

/** A column as the text that `encode` would give. For reals that holds only within SQLite's 15 digits. */
export function textOf(sql: string, column: Column | undefined): string {
  switch (column?.kind) {
    case 'text':
      return sql;
    case 'boolean':
      return `case ${sql} when 1 then 'true' when 0 then 'false' end`;
    case 'real':
      return `cast(iif(${sql} = cast(${sql} as integer), cast(${sql} as integer), ${sql}) as text)`;
    default:
      return `cast(${sql} as text)`;
  }
}
