import { types } from 'node:util';
import type { CoreObject } from '../core-object';
import { invalid, InvalidArgumentError } from '../errors';
import { chain } from '../members/chain';
import { describeValue } from '../values/describe-value';
import { isPlainObject } from '../values/is-plain-object';
import type { ClassOf } from './autocreate';
import { toBoolean, toChar, toInteger, toMember, toReal, toText } from './convert-scalars';
import { ParameterType, type ParameterOptions, type ParameterRule, type ParameterSpec } from './parameter-types';

type Factory = (Class: ClassOf<CoreObject> | undefined, config: unknown) => CoreObject;

export function processParameters(
  owner: object,
  spec: ParameterSpec,
  input: unknown,
  options: ParameterOptions & { factory: Factory },
): Record<string, unknown> {
  const given = readInput(input);
  if (options.unknown !== 'ignore') refuseUnknown(spec, given);
  const rules = Object.entries(spec);
  const result = Object.fromEntries(
    rules.map(([name, rule]) => [name, resolve(name, rule, given.get(name), options.factory)]),
  );
  // Last, so that a bad parameter leaves the owner as it was.
  for (const [name, rule] of rules) {
    if (rule.type === ParameterType.Autochain && result[name]) chain(owner, result[name]);
  }
  return result;
}

function readInput(input: unknown): ReadonlyMap<unknown, unknown> {
  if (input == null) return new Map();
  if (isPlainObject(input)) return new Map(Object.entries(input));
  if (types.isMap(input)) return input;
  if (!(input instanceof URLSearchParams)) throw invalid('Parameters', 'an object, a Map or URLSearchParams', input);
  const given = new Map<string, string>();
  for (const [name, value] of input) {
    if (given.has(name))
      throw new InvalidArgumentError(`The parameter ${describeValue(name)} is given twice. Keep one.`);
    given.set(name, value);
  }
  return given;
}

function refuseUnknown(spec: ParameterSpec, given: ReadonlyMap<unknown, unknown>): void {
  for (const [name, value] of given) {
    if (value === undefined || (typeof name === 'string' && Object.hasOwn(spec, name))) continue;
    const known = Object.keys(spec).join(', ') || 'none';
    throw new InvalidArgumentError(`Unknown parameter ${describeValue(name)}. Known parameters: ${known}.`);
  }
}

function resolve(name: string, rule: ParameterRule, value: unknown, factory: Factory): unknown {
  if (value != null) return convert(name, rule, value, factory);
  if (rule.default === undefined && rule.required) throw new InvalidArgumentError(`${name} is required, got none`);
  const isBuilt = rule.type === ParameterType.Autocreate || rule.type === ParameterType.Autochain;
  return isBuilt && rule.default != null ? convert(name, rule, rule.default, factory) : rule.default;
}

function convert(name: string, rule: ParameterRule, value: unknown, factory: Factory): unknown {
  switch (rule.type) {
    case ParameterType.Any:
      return value;
    case ParameterType.Boolean:
      return toBoolean(name, value);
    case ParameterType.Char:
      return toChar(name, value);
    case ParameterType.Enum:
      return toMember(name, value, rule.values);
    case ParameterType.Integer:
      return toInteger(name, value, rule);
    case ParameterType.Real:
      return toReal(name, value, rule);
    case ParameterType.String:
      return toText(name, value, rule);
    case ParameterType.User:
      return namingFailures(name, () => rule.convert(value));
    case ParameterType.Autocreate:
    case ParameterType.Autochain:
      return namingFailures(name, () => factory(rule.class, value));
    default:
      throw invalid(`The type of ${name}`, 'a member of ParameterType', (rule as { type: unknown }).type);
  }
}

function namingFailures(name: string, work: () => unknown): unknown {
  try {
    return work();
  } catch (cause) {
    const reason = types.isNativeError(cause) ? cause.message : describeValue(cause);
    throw new InvalidArgumentError(`${name} is not valid: ${reason}`, { cause });
  }
}
