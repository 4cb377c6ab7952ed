import { types } from 'node:util';
import { isPlainObject } from '@medusa/core-object';

/** The kind of column that holds `value`, or `undefined` when none can. It does not look inside arrays and objects. */
export function kindOf(
  value: unknown,
): 'null' | 'boolean' | 'integer' | 'real' | 'bigint' | 'text' | 'date' | 'binary' | 'json' | undefined {
  switch (typeof value) {
    case 'string':
      return 'text';
    case 'number':
      return Number.isSafeInteger(value) ? 'integer' : Number.isFinite(value) ? 'real' : undefined;
    case 'boolean':
      return 'boolean';
    case 'bigint':
      return 'bigint';
    case 'object':
      if (value === null) return 'null';
      if (types.isDate(value)) return Number.isNaN(value.getTime()) ? undefined : 'date';
      if (types.isUint8Array(value)) return 'binary';
      return Array.isArray(value) || isPlainObject(value) ? 'json' : undefined;
    default:
      return undefined;
  }
}
