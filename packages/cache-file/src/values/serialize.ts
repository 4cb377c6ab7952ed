import { deserialize, serialize } from 'node:v8';
import { InvalidArgumentError } from '@medusa/core-object';
import { CacheError } from '../errors';

// 0xff starts no UTF-8 text, so text from `put` is never taken for a value.
const MARK = Buffer.from([0xff, 0x4d, 0x56]);
const PREFIX = Buffer.concat([MARK, Buffer.from([1])]);

export function encodeValue(value: unknown): Buffer {
  try {
    return Buffer.concat([PREFIX, serialize(value)]);
  } catch (cause) {
    throw new InvalidArgumentError(
      `This value cannot be cached: ${String((cause as Error).message).slice(0, 200)} ` +
        '(a cached value holds data alone: no functions, symbols or promises).',
      { cause },
    );
  }
}

export function decodeValue(bytes: Buffer): unknown {
  if (!MARK.equals(bytes.subarray(0, MARK.length))) {
    throw new CacheError('CACHE_NOT_A_VALUE', 'This cache entry holds plain bytes, not a value. Read it with get.');
  }
  let cause: unknown;
  try {
    if (PREFIX.equals(bytes.subarray(0, PREFIX.length))) return deserialize(bytes.subarray(PREFIX.length));
  } catch (error) {
    cause = error;
  }
  throw new CacheError(
    'CACHE_FORMAT',
    'This cached value was written by a newer release of Node.js or @medusa/cache-file. Upgrade, or remove the entry.',
    { cause },
  );
}
