import { describeValue, isPlainObject } from '@medusa/core-object';
import type { ColumnDefinition } from '@medusa/storage';
import { listNames, ModelDefinitionError } from '../errors';

const KINDS = {
  string: 'text',
  text: 'text',
  integer: 'integer',
  real: 'real',
  number: 'real',
  bigint: 'bigint',
  boolean: 'boolean',
  date: 'date',
  binary: 'binary',
  json: 'json',
  decimal: 'decimal',
  day: 'day',
} as const;

export type FieldType = keyof typeof KINDS;

export interface FieldDeclaration {
  /** Left out, the column's kind follows its values. */
  readonly type?: FieldType;
  /** The most characters that a string may have. */
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly nullable?: boolean;
  readonly unique?: boolean;
  readonly index?: boolean;
  readonly default?: unknown;
}

export type FieldDeclarations = Readonly<Record<string, FieldDeclaration | FieldType>>;

export interface Field {
  /** Of kind `null` when the declaration names no type. */
  readonly definition: ColumnDefinition;
  readonly unique: boolean;
  readonly index: boolean;
}

const OPTIONS = ['type', 'length', 'precision', 'scale', 'nullable', 'unique', 'index', 'default'];

function readField(owner: string, name: string, declared: FieldDeclaration | FieldType): Field {
  const refuse = (problem: string) => new ModelDefinitionError(`The field "${name}" of ${owner} ${problem}.`);
  if (typeof declared === 'string') return readField(owner, name, { type: declared });
  if (!isPlainObject(declared)) throw refuse(`must be like { type: 'string' }, got ${describeValue(declared)}`);
  const stray = Object.keys(declared).find((option) => !OPTIONS.includes(option));
  if (stray !== undefined) throw refuse(`has no option "${stray}"; the options are ${listNames(OPTIONS)}`);
  const { type, unique = false, index = false, ...rest }: FieldDeclaration = declared;
  if (type !== undefined && !Object.hasOwn(KINDS, type)) {
    throw refuse(`has the type ${describeValue(type)}; the types are ${listNames(Object.keys(KINDS))}`);
  }
  return { definition: { ...rest, name, kind: type === undefined ? 'null' : KINDS[type] }, unique, index };
}

export function readFields(owner: string, declarations: FieldDeclarations = {}): Map<string, Field> {
  return new Map(Object.entries(declarations).map(([name, declared]) => [name, readField(owner, name, declared)]));
}
