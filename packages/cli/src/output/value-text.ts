import { types } from 'node:util';

/** JSON in which integers of any size keep their digits. Dates become ISO 8601 and bytes Base64. */
export function toJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return `[${value.map(toJson).join(',')}]`;
  if (types.isDate(value) || Buffer.isBuffer(value)) return JSON.stringify(toText(value));
  return `{${Object.entries(value)
    .map(([key, member]) => `${JSON.stringify(key)}:${toJson(member)}`)
    .join(',')}}`;
}

/** A value as one cell. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value == null) return '';
  if (types.isDate(value)) return value.toISOString();
  if (Buffer.isBuffer(value)) return value.toString('base64');
  return typeof value === 'number' ? String(value) : toJson(value);
}
