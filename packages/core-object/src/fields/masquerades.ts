import { invalid, InvalidArgumentError } from '../errors';
import { assertKey } from '../keys/own-keys';
import { describeValue } from '../values/describe-value';
import { isPlainObject } from '../values/is-plain-object';

/** Aliases and the keys they stand for. `null` removes an alias. */
export type MasqueradeChanges = Readonly<Record<string, string | null>>;

const masquerades = new WeakMap<object, ReadonlyMap<string, string>>();

export function masqueradesOf(field: object): Readonly<Record<string, string>> {
  return Object.freeze(Object.fromEntries(masquerades.get(field) ?? []));
}

export function resolveKey(field: object, key: string): string {
  assertKey(key);
  const aliases = masquerades.get(field);
  return aliases ? follow(aliases, key) : key;
}

/** All or nothing. An alias may not hide one of the `taken` keys. */
export function updateMasquerades(
  field: object,
  changes: MasqueradeChanges,
  taken?: ReadonlyMap<string, unknown>,
): void {
  if (!isPlainObject(changes)) throw invalid('Masquerades', 'an object such as { alias: "key" }', changes);
  const aliases = new Map(masquerades.get(field));
  for (const [alias, key] of Object.entries(changes)) {
    if (key === null) {
      aliases.delete(alias);
      continue;
    }
    assertKey(key);
    if (taken?.has(alias)) {
      throw new InvalidArgumentError(`The alias ${describeValue(alias)} would hide data of that name. Unset it first.`);
    }
    aliases.set(alias, key);
  }
  for (const alias of Object.keys(changes)) follow(aliases, alias);
  masquerades.set(field, aliases);
}

function follow(aliases: ReadonlyMap<string, string>, alias: string): string {
  let key = alias;
  for (let hops = 0; hops <= aliases.size; hops++) {
    const next = aliases.get(key);
    if (next === undefined) return key;
    key = next;
  }
  throw new InvalidArgumentError(`The alias ${describeValue(alias)} would make a cycle. Point it at a real key.`);
}
