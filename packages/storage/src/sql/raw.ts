import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import type { Dialect } from '../api/dialect';
import type { Params } from '../api/storage';
import { backendOf } from '../dialects/backend';
import { InvalidValueError, messageOf } from '../errors';
import { encodeParam } from '../values/codecs';
import type { SqlContext } from './context';
import { templateOf, type Slot } from './template';

type RawContext = Pick<SqlContext, 'dialect' | 'bindings' | 'qualify'>;

/**
 * Binds the `?` and `:name` placeholders of SQL that a person wrote. Fragments can share one list of values through
 * `cursor`; without it, values that are left over are an error.
 */
export function compileRaw(
  sql: string,
  params: Params | undefined,
  context: SqlContext,
  cursor?: { next: number },
): string {
  return bindRaw(sql, params, context, cursor);
}

export function bindRaw(
  sql: string,
  params: Params | undefined,
  context: RawContext,
  cursor?: { next: number },
): string {
  if (typeof sql !== 'string') throw new InvalidArgumentError(`SQL must be a string, got ${describeValue(sql)}.`);
  if (params !== undefined && !Array.isArray(params) && !isPlainObject(params)) {
    throw new InvalidArgumentError(
      `Params must be an array for ? or an object for :name, got ${describeValue(params)}.`,
    );
  }
  const position = cursor ?? { next: 0 };
  let text = '';
  for (const part of templateOf(sql, context.dialect.name)) {
    if (typeof part === 'string') text += part;
    else if ('alias' in part) text += context.qualify?.(part.alias, part.name) ?? `${part.alias}.${part.name}`;
    else text += bindSlot(part, params, position, context);
  }
  if (!cursor && Array.isArray(params) && position.next < params.length) {
    throw new InvalidArgumentError(
      `The SQL has ${position.next} ? placeholders, but ${params.length} values were given.`,
    );
  }
  return text;
}

export function encodeLabelled(value: unknown, label: string, dialect: Dialect): unknown {
  try {
    return encodeParam(value, backendOf(dialect).spelling);
  } catch (cause) {
    throw new InvalidValueError(`Cannot bind ${describeValue(value)} to ${label}. ${messageOf(cause)}`, { cause });
  }
}

function bindSlot(slot: Slot, params: Params | undefined, position: { next: number }, context: RawContext): string {
  const { dialect, bindings } = context;
  const key = slot.key ?? position.next++;
  const label = slot.key === undefined ? `? number ${position.next}` : `:${slot.key}`;
  const given =
    params !== undefined && Array.isArray(params) === (slot.key === undefined) && Object.hasOwn(params, key);
  const value = given ? (params as Record<string, unknown>)[key] : undefined;
  if (value === undefined) {
    const holder = slot.key === undefined ? 'an array' : 'an object';
    throw new InvalidArgumentError(
      `No value was given for ${label}. Pass ${holder} of params, with null for SQL's null.`,
    );
  }
  const items = Array.isArray(value) ? (value as unknown[]) : [value];
  const encoded = Array.from(items, (item) => encodeLabelled(item, label, dialect));
  if (slot.list && Array.isArray(value)) return backendOf(dialect).inList(encoded, slot.list === 'not in', bindings);
  if (encoded.length === 0) throw new InvalidArgumentError(`The empty array for ${label} can only stand in "in (…)".`);
  const placeholders = encoded.map((item) => bindings.bind(item)).join(', ');
  return slot.list ? `${slot.list} (${placeholders})` : placeholders;
}
