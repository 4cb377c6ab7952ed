import { InvalidVersionError } from '../errors';

export const MAX_LENGTH = 1024;
export const TOO_LONG = 'it is longer than 1,024 characters';

const SHORTEST_UNSAFE = String(Number.MAX_SAFE_INTEGER).length;

/** @param source The whole input, for the error message. */
export function toNumber(digits: string | undefined, source: string): number | undefined {
  return digits === undefined ? undefined : safeNumber(Number(digits), source);
}

export function safeNumber(number: number, source: string): number {
  if (number <= Number.MAX_SAFE_INTEGER) return number;
  throw new InvalidVersionError(source, `its numbers must be at most ${Number.MAX_SAFE_INTEGER}`);
}

export function assertSafeNumbers(extra: string | undefined, source: string): void {
  if (extra === undefined || extra.length < SHORTEST_UNSAFE) return;
  for (const digits of extra.match(/\d+/g) ?? []) toNumber(digits, source);
}
