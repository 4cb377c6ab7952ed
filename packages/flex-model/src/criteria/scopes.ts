import { describeValue, isPlainObject } from '@medusa/core-object';
import { InvalidCriteriaError, listNames } from '../errors';
import type { ModelClass } from '../model/model';
import type { ModelType } from '../model/model-type';
import type { Criteria } from './criteria';

export function namedScope(modelClass: ModelClass, name: string, args: readonly unknown[] = []): Criteria {
  const scopes = modelClass.scopes ?? {};
  const scope = Object.hasOwn(scopes, name) ? scopes[name] : undefined;
  if (!scope) {
    throw new InvalidCriteriaError(
      `${modelClass.name} has no scope "${name}". Its scopes: ${listNames(Object.keys(scopes))}.`,
    );
  }
  return typeof scope === 'function' ? scope(...(args as never[])) : scope;
}

export function usedScopes(modelClass: ModelClass, uses: unknown): Criteria[] {
  if (Array.isArray(uses)) return uses.flatMap((use) => usedScopes(modelClass, use));
  if (typeof uses === 'string') return uses.split(',').map((name) => namedScope(modelClass, name.trim()));
  if (!isPlainObject(uses)) {
    throw new InvalidCriteriaError(`scopes takes names, or { name: [arguments] }, got ${describeValue(uses)}.`);
  }
  return Object.entries(uses).map(([name, args]) => namedScope(modelClass, name, Array.isArray(args) ? args : [args]));
}

export function defaultScopes({ modelClass, face }: ModelType): readonly Criteria[] {
  const more = face.moreScopes?.(modelClass) ?? [];
  if (!modelClass.defaultScope) return more;
  return [typeof modelClass.defaultScope === 'function' ? modelClass.defaultScope() : modelClass.defaultScope, ...more];
}
