import { changedAttributes, isNew, readAttribute } from '@medusa/flex-model/engine';
import { InvalidValueError, type Column } from '@medusa/storage';
import type { ValidatedModel } from '../model/validated-model';
import { castForColumn } from '../record/cast';
import { knownTable } from '../record/stores';
import { rulesOf } from './rule-set';

const EXPECTATIONS: Partial<Record<Column['kind'], string>> = {
  integer: 'must be an integer within range',
  bigint: 'must be an integer within range',
  real: 'must be a number',
  boolean: 'must be either true or false',
  date: 'must be a date',
  day: 'must be a date',
};

function complaintAbout(column: Column, value: unknown): string {
  const { kind, length, scale, precision } = column;
  if (kind === 'text' && typeof value === 'string' && length !== undefined && value.length > length) {
    return `is too long (maximum is ${length} characters)`;
  }
  if (kind !== 'decimal') return EXPECTATIONS[kind] ?? 'is invalid';
  if (precision === undefined) return 'must be a number';
  return `must be a number with at most ${precision - (scale ?? 0)} digits before the point and ${scale ?? 0} after it`;
}

function problemOf(column: Column, given: unknown): string | undefined {
  const value = given === null ? null : castForColumn(column, given);
  if (value === null) return column.nullable || column.autoIncrement ? undefined : 'cannot be blank';
  try {
    column.encode(value);
    return undefined;
  } catch (error) {
    if (error instanceof InvalidValueError) return complaintAbout(column, value);
    throw error;
  }
}

/**
 * Gives an error to each safe attribute that its column would refuse. A person may have typed those; a bad value in
 * any other attribute is the program's fault, and stays an exception.
 */
export function checkColumns(model: ValidatedModel, isWanted: (name: string) => boolean): void {
  const table = knownTable(model);
  if (!table) return;
  const changed = changedAttributes(model, table).names;
  for (const name of rulesOf(model).safe) {
    const column = table.column(name);
    if (!column || column.generated || !isWanted(name) || model.hasErrors(name)) continue;
    if (!changed.includes(name) && (!isNew(model) || column.hasDefault)) continue;
    const problem = problemOf(column, readAttribute(model, name) ?? null);
    if (problem) model.addError(name, `${model.getAttributeLabel(name)} ${problem}.`);
  }
}
