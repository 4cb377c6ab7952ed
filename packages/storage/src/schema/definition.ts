import { describeValue } from '@medusa/core-object';
import type { ColumnDefinition } from '../api/schema';
import type { Backend } from '../dialects/backend';
import { invalidName } from '../dialects/common';
import { SchemaChangeError } from '../errors';
import { KINDS } from './tags';

const MAX_LENGTH = 10_000_000;
const MAX_PRECISION = 65;
const MAX_SCALE = 30;

export function checkNewName(backend: Backend, name: string, role: 'table' | 'column'): void {
  backend.checkName(name);
  if (backend.isReserved(name, role)) throw invalidName(name, 'the database keeps it for itself');
}

/** Checks a definition, fills in its defaults, and drops the options that its kind does not have. */
export function normalizeDefinition(backend: Backend, table: string, definition: ColumnDefinition): ColumnDefinition {
  const { name, kind, autoIncrement = false, nullable = true } = definition;
  checkNewName(backend, name, 'column');
  const refuse = (problem: string): never => {
    throw new SchemaChangeError(`Column "${name}" of "${table}": ${problem}.`);
  };
  const within = (option: string, value: number, min: number, max: number): number =>
    Number.isInteger(value) && value >= min && value <= max
      ? value
      : refuse(`${option} must be a whole number from ${min} to ${max}, got ${describeValue(value)}`);

  if (!KINDS.includes(kind)) refuse(`the kind must be one of ${KINDS.join(', ')}, got ${describeValue(kind)}`);
  if (autoIncrement && (kind !== 'integer' || definition.default != null)) {
    refuse('an auto-increment column must be an integer with no default');
  }
  const normal: ColumnDefinition = { name, kind, autoIncrement, nullable: nullable && !autoIncrement };
  if (definition.default != null) normal.default = definition.default;
  if (kind === 'text' && definition.length !== undefined)
    normal.length = within('length', definition.length, 1, MAX_LENGTH);
  if (kind === 'decimal') {
    normal.precision = within('precision', definition.precision ?? 18, 1, MAX_PRECISION);
    const scale = definition.scale ?? (definition.precision === undefined ? 2 : 0);
    normal.scale = within('scale', scale, 0, Math.min(MAX_SCALE, normal.precision));
  }
  return normal;
}
