import { describeValue, isPlainObject } from '@medusa/core-object';
import { ModelDefinitionError } from '@medusa/flex-model';
import { listNames } from '../errors';
import { ownMember } from '../model/values';
import { BUILT_IN, type BuiltInOptions } from '../validators/built-in';
import { InlineValidator, type InlineCheck } from '../validators/inline';
import { fieldsOf, isStandardSchema, SchemaValidator, type StandardSchema } from '../validators/standard-schema';
import { splitNames, Validator, type Names } from './validator';

export interface RuleOptions {
  on?: Names;
  except?: Names;
  message?: string;
  allowEmpty?: boolean;
  skipOnError?: boolean;
  safe?: boolean;
}

type OpenOptions = RuleOptions & Readonly<Record<string, unknown>>;
type ValidatorClass = new () => Validator<never>;
type AnyValidator = string | ValidatorClass | StandardSchema | InlineCheck<never>;

/**
 * A checked form of a rule, for `static rules: Rule[]`. `Method` lists the model's own validating methods.
 * A schema with no attributes before it checks the whole model.
 */
export type Rule<Method extends string = never> =
  | {
      [Name in keyof BuiltInOptions]: readonly [Names, Name, (RuleOptions & BuiltInOptions[Name])?];
    }[keyof BuiltInOptions]
  | readonly [Names, Method | Exclude<AnyValidator, string>, OpenOptions?]
  | readonly [StandardSchema, RuleOptions?];

/** Loose, because TypeScript infers plain arrays for a static field that has no annotation. */
export type Rules = readonly (readonly unknown[])[];

export interface RuledClass {
  readonly name: string;
  readonly prototype: object;
  readonly rules?: Rules | undefined;
}

const isNames = (names: unknown): names is Names =>
  typeof names === 'string' || (Array.isArray(names) && names.every((name) => typeof name === 'string'));

/** The validator, and whether it takes options beyond those that it declares. */
function instantiate({ prototype }: RuledClass, kind: unknown, options: object): [Validator, boolean] | undefined {
  if (isStandardSchema(kind)) return [new SchemaValidator(kind), false];
  if (typeof kind === 'function') {
    if (kind.prototype instanceof Validator) return [new (kind as new () => Validator)(), true];
    return [new InlineValidator(kind as InlineCheck, options), true];
  }
  if (typeof kind !== 'string') return undefined;
  if (typeof ownMember(prototype, kind)?.value === 'function') return [new InlineValidator(kind, options), true];
  return Object.hasOwn(BUILT_IN, kind) ? [new BUILT_IN[kind as keyof typeof BUILT_IN](), false] : undefined;
}

function fromRule(modelClass: RuledClass, rule: unknown): Validator {
  const parts: readonly unknown[] = Array.isArray(rule) ? rule : [];
  const whole = isStandardSchema(parts[0]) ? parts[0] : undefined;
  const [names, kind, options = {}] = whole
    ? [fieldsOf(whole), whole, { ...(parts[1] as object), whole: true }]
    : parts;
  const refuse = (problem: string) =>
    new ModelDefinitionError(`The rule of ${modelClass.name} for ${describeValue(names ?? rule)} ${problem}.`);
  if (whole && !names) throw refuse(`does not show its attributes; write ['a, b', schema, { whole: true }]`);
  if (!isNames(names) || splitNames(names).length === 0 || !isPlainObject(options) || parts.length > 3) {
    throw refuse(`must be like ['title, body', 'length', { max: 120 }]`);
  }
  const made = instantiate(modelClass, kind, options);
  if (!made) {
    throw refuse(
      `names the validator ${describeValue(kind)}. Give a method's name, a function, a Validator class, ` +
        `a Standard Schema, or one of ${listNames(Object.keys(BUILT_IN))}`,
    );
  }
  const [validator, isOpen] = made;
  const { on = [], except = [], ...rest } = options;
  if (!isNames(on) || !isNames(except)) throw refuse('takes names of scenarios for "on" and "except"');
  for (const [option, value] of Object.entries(rest)) {
    const isKnown = Object.hasOwn(validator, option);
    if (!isKnown && !isOpen) {
      throw refuse(`has no option "${option}"; the options are ${listNames(Object.keys(validator).slice(1))}`);
    }
    if (value !== undefined && (isKnown || !(validator instanceof InlineValidator)))
      Reflect.set(validator, option, value);
  }
  Object.assign(validator, { attributes: splitNames(names), on: splitNames(on), except: splitNames(except) });
  const problem = validator.checkOptions();
  if (problem !== undefined) throw refuse(problem);
  return validator;
}

export function createValidators(modelClass: RuledClass): Validator[] {
  const { rules = [], name } = modelClass;
  if (Array.isArray(rules)) return rules.map((rule) => fromRule(modelClass, rule));
  throw new ModelDefinitionError(`The rules of ${name} must be a list, got ${describeValue(rules)}.`);
}

/** One validator for a model's `getValidatorList()`, from the parts of a rule. */
export function createValidator(
  model: object,
  attributes: Names,
  kind: AnyValidator,
  options?: OpenOptions,
): Validator {
  return fromRule(model.constructor, [attributes, kind, options]);
}
