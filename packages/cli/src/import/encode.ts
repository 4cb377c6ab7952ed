import { InvalidValueError, type Column } from '@medusa/storage';
import { InputError } from '../errors';
import { toText } from '../output/value-text';
import { quote } from '../output/words';
import type { Batch } from '../survey/dataset';
import type { Source } from './types';

const EXPECTED: Partial<Record<Column['kind'], string>> = {
  boolean: 'true or false',
  integer: 'a whole number',
  bigint: 'a whole number',
  real: 'a number (see --decimal)',
  decimal: 'a number (see --decimal)',
  day: 'a date (see --date-order)',
  date: 'a date and time (see --date-order)',
  binary: 'Base64',
  json: 'JSON',
};

/**
 * A batch's rows, ready to bind: one value for each of the source's mappings, which `columns` follows. A field that a
 * record lacks becomes `absent`.
 */
export function encodeBatch(
  { dataset, mappings }: Source,
  columns: readonly Column[],
  { rows, lines }: Batch,
  absent: null | undefined,
): unknown[][] {
  const steps = mappings.map(({ field, convert }, at) => ({
    index: field.index,
    convert,
    column: columns[at] as Column,
  }));
  return rows.map((row, at) => {
    const refuse = (problem: string, cause?: unknown): never => {
      throw new InputError({ file: dataset.file, line: lines[at] }, problem, { cause });
    };
    return steps.map(({ index, convert, column }) => {
      const raw = row[index];
      const value = raw == null ? raw : convert(raw);
      if (value == null) {
        if (value === undefined && raw !== undefined) {
          refuse(
            `${quote(column.name)} takes ${EXPECTED[column.kind] ?? column.kind}, but this row has ${quote(toText(raw))}.`,
          );
        }
        const empty = raw === undefined ? absent : null;
        if (empty === null && !column.nullable && !column.autoIncrement)
          refuse(`${quote(column.name)} must not be empty.`);
        return empty;
      }
      try {
        return column.encode(value);
      } catch (error) {
        if (error instanceof InvalidValueError) refuse(error.message, error);
        throw error;
      }
    });
  });
}
