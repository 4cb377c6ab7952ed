import { ModelDefinitionError } from '@medusa/flex-model';
import type { Column, Table } from '@medusa/storage';
import { listNames } from '../errors';

/** The first of these columns that the table has. */
export function columnFor(behavior: string, table: Table, names: readonly string[]): Column {
  const column = names.map((name) => table.column(name)).find((it) => it !== undefined);
  if (column) return column;
  throw new ModelDefinitionError(
    `${behavior}() found no column ${listNames(names)} in "${table.name}". Name the right one in its options.`,
  );
}

let last: { column: Column; time: number; rounded: number } | undefined;

/** A column may keep whole seconds only. A batch asks for the same moment many times. */
function roundedFor(column: Column, now: Date): number {
  if (last?.column !== column || last.time !== now.getTime()) {
    last = { column, time: now.getTime(), rounded: Number(column.decode?.(column.encode(now)) ?? now) };
  }
  return last.rounded;
}

/** The present moment, as the column will give it back. A number counts seconds since 1970. */
export function momentFor(column: Column, now: Date): unknown {
  const seconds = Math.floor(now.getTime() / 1000);
  switch (column.kind) {
    case 'date':
      return new Date(roundedFor(column, now));
    case 'day':
      return now.toISOString().slice(0, 10);
    case 'text':
      return now.toISOString();
    case 'bigint':
      return BigInt(seconds);
    case 'integer':
    case 'real':
      return seconds;
    default:
      throw new ModelDefinitionError(`The ${column.kind} column "${column.name}" cannot hold a time.`);
  }
}
