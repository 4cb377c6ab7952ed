const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

export const INT64: readonly [bigint, bigint] = [-(2n ** 63n), 2n ** 63n - 1n];

export function integerRange(bits: number, unsigned = false): readonly [bigint, bigint] {
  const size = 2n ** BigInt(bits);
  return unsigned ? [0n, size - 1n] : [-size / 2n, size / 2n - 1n];
}

/** A number where that is exact, and otherwise a bigint. */
export function toInteger(value: string | bigint | number): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : BigInt(value);
}

export function decodeInteger(raw: unknown): unknown {
  return typeof raw === 'string' ? toInteger(raw) : raw;
}

/**
 * Plain digits, with no exponent. With a `scale`, the fraction is padded to it, and is longer only when it has more
 * significant digits. Without one, it keeps the digits it was given.
 */
export function toDecimal(value: unknown, scale?: number): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const text = String(value);
  const parts = text.length > 2000 ? null : DECIMAL.exec(text);
  if (!parts) return undefined;
  const [, sign, before = '', after = '', exponent = '0'] = parts;
  const point = before.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (before + after).padEnd(point, '0');
  const whole = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  let fraction = digits.slice(Math.max(0, point));
  if (scale !== undefined) fraction = fraction.replace(/0+$/, '').padEnd(scale, '0');
  return (sign === '-' && /[1-9]/.test(digits) ? '-' : '') + whole + (fraction && `.${fraction}`);
}

/** A finite number as plain digits, with halves rounded away from zero. */
export function roundDecimal(value: number | bigint, scale: number | undefined): string {
  if (scale === undefined) return toDecimal(value)!;
  const [whole, fraction = ''] = toDecimal(value < 0 ? -value : value, scale)!.split('.');
  const units = BigInt(whole! + fraction.slice(0, scale)) + (fraction.charAt(scale) >= '5' ? 1n : 0n);
  return toDecimal(`${value < 0 ? '-' : ''}${units}e${-scale}`, scale)!;
}

/** Whether a double keeps every digit of this decimal text. */
export function fitsDouble(text: string): boolean {
  const exact = toDecimal(text, 0);
  return exact !== undefined && exact === toDecimal(Number(text), 0);
}

export function wholeAsInteger(raw: unknown): unknown {
  return typeof raw === 'string' && /^-?\d+$/.test(raw) ? toInteger(raw) : raw;
}

/** The shortest number that a 32-bit real stands for: 0.1, not 0.10000000149011612. */
export function shortestFloat32(raw: unknown): unknown {
  if (typeof raw !== 'number') return raw;
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(raw.toPrecision(digits));
    if (Math.fround(candidate) === Math.fround(raw)) return candidate;
  }
  return Number(raw.toPrecision(9));
}
