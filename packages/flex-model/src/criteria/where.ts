import { describeValue, isPlainObject } from '@medusa/core-object';
import { db, type Conditional } from '@medusa/storage';
import { isConditional } from '@medusa/storage/engine';
import { InvalidCriteriaError } from '../errors';

function checkValue(name: string, value: unknown): void {
  if (value === undefined) {
    throw new InvalidCriteriaError(`where has undefined for "${name}". Give a value, or null to match null.`);
  }
  if (isPlainObject(value) || Array.isArray(value) || typeof value === 'function' || typeof value === 'symbol') {
    throw new InvalidCriteriaError(
      `where has ${describeValue(value)} for "${name}". Give a value or a list of values; ` +
        `for other comparisons use a conditional, such as db.gt(db.key('${name}'), 1).`,
    );
  }
}

export function matchAttribute(name: string, value: unknown): Conditional {
  if (!Array.isArray(value)) {
    checkValue(name, value);
    return db.eq(db.key(name), value);
  }
  for (const item of value) checkValue(name, item);
  return db.in(db.key(name), value);
}

export function readWhere(where: unknown): Conditional[] {
  if (isConditional(where)) return [where];
  if (!isPlainObject(where)) {
    throw new InvalidCriteriaError(
      `where takes attributes or a db.* conditional, got ${describeValue(where)}. SQL text goes in condition.`,
    );
  }
  return Object.keys(where).map((name) => matchAttribute(name, where[name]));
}
