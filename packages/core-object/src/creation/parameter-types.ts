import type { CoreObject } from '../core-object';
import type { ClassOf } from './autocreate';

export const ParameterType = Object.freeze({
  Any: 'any',
  Boolean: 'boolean',
  Char: 'char',
  Enum: 'enum',
  Integer: 'integer',
  Real: 'real',
  String: 'string',
  /** Converted by the rule's own `convert`. */
  User: 'user',
  /** Built by `autocreate` of the rule's `class`. */
  Autocreate: 'autocreate',
  /** Built like `Autocreate`, then chained to the owner. */
  Autochain: 'autochain',
} as const);

export type ParameterType = (typeof ParameterType)[keyof typeof ParameterType];

/** Both are inclusive. For a string they count characters. */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

export type ParameterRule = { readonly required?: boolean } & (
  | { readonly type: 'any'; readonly default?: unknown }
  | { readonly type: 'boolean'; readonly default?: boolean }
  | { readonly type: 'char'; readonly default?: string }
  | { readonly type: 'enum'; readonly default?: unknown; readonly values: readonly (string | number | boolean)[] }
  | ({ readonly type: 'integer'; readonly default?: number; readonly radix?: 2 | 8 | 10 | 16 } & Bounds)
  | ({ readonly type: 'real'; readonly default?: number } & Bounds)
  | ({ readonly type: 'string'; readonly default?: string } & Bounds)
  | { readonly type: 'user'; readonly default?: unknown; convert(value: unknown): unknown }
  | { readonly type: 'autocreate' | 'autochain'; readonly default?: unknown; readonly class?: ClassOf<CoreObject> }
);

export type ParameterSpec = Readonly<Record<string, ParameterRule>>;

/** A plain object, a `Map` or `URLSearchParams`. */
export type ParameterInput = object | null | undefined;

export interface ParameterOptions {
  /** What to do with a name that the spec lacks. The default is `'refuse'`, which catches typing mistakes. */
  readonly unknown?: 'refuse' | 'ignore';
}

interface ValueOfType {
  any: unknown;
  boolean: boolean;
  char: string;
  enum: unknown;
  integer: number;
  real: number;
  string: string;
  user: unknown;
  autocreate: CoreObject;
  autochain: CoreObject;
}

type ValueOf<Rule extends ParameterRule> = Rule extends { values: readonly (infer Value)[] }
  ? Value | DefaultOf<Rule>
  : Rule extends { convert(value: never): infer Value }
    ? Value | DefaultOf<Rule>
    : Rule extends { class: ClassOf<infer Instance> }
      ? Instance
      : ValueOfType[Rule['type']];

type DefaultOf<Rule> = Rule extends { default: infer Value } ? Value : never;

type AbsenceOf<Rule> = Rule extends { required: true }
  ? never
  : Rule extends { default: infer Value }
    ? Extract<Value, undefined>
    : undefined;

/** What `processParameters` gives for a spec. */
export type ProcessedParameters<Spec extends ParameterSpec> = {
  -readonly [Name in keyof Spec]: ValueOf<Spec[Name]> | AbsenceOf<Spec[Name]>;
};
