import { types } from 'node:util';
import { describeValue, InvalidArgumentError } from '@medusa/core-object';

const LONGEST_TEXT = 65_536;
const LONGEST_TTL = 0xffff_ffff;

export function checkText(what: 'class' | 'key', text: unknown): string {
  if (typeof text !== 'string') {
    throw new InvalidArgumentError(
      `A cache ${what} must be a string, got ${describeValue(text)}. Cache.unify(...) makes one from any values.`,
    );
  }
  if (text.length > LONGEST_TEXT) {
    throw new InvalidArgumentError(
      `A cache ${what} may have ${LONGEST_TEXT} characters, got ${text.length}. Shorten it with Cache.unify(...).`,
    );
  }
  return text;
}

/** Whole seconds, 0 for never. */
export function toSeconds(ttl: unknown): number {
  if (ttl === undefined || ttl === null) return 0;
  if (typeof ttl === 'number' && ttl >= 0 && ttl <= LONGEST_TTL) return Math.abs(Math.ceil(ttl));
  throw new InvalidArgumentError(
    `A TTL must be 0 to ${LONGEST_TTL} seconds, got ${describeValue(ttl)}. Pass 0 or null for an entry that never expires.`,
  );
}

export function toBytes(data: unknown): Buffer {
  if (typeof data === 'string') return Buffer.from(data);
  if (types.isUint8Array(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  throw new InvalidArgumentError(
    `Cache data must be a string, Buffer or Uint8Array, got ${describeValue(data)}. Store other values with putVar.`,
  );
}
