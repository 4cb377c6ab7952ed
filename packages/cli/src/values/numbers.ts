export type DecimalMark = 'point' | 'comma';

/** Short enough to be exact, and spelled as JavaScript reads it. */
export const SMALL_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;

function grammar(decimal: string, thousands: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${thousands}'’\u00a0\u202f])\d{3}(?:\3\d{3})*`;
  return new RegExp(String.raw`^([-−+]?)(\d*|${grouped})(?:[${decimal}](\d+))?([eE][-+]?\d{1,3})?$`);
}

const GRAMMARS = { point: grammar('.', ','), comma: grammar(',', '.') };
const LONGEST_NUMBER = 400;

/**
 * A number as people write it, in JavaScript's spelling. What only looks like one (`00501`, `+44`, `12E3`) is none,
 * unless the user has `insisted` that the column holds numbers.
 */
export function plainNumber(text: string, mark: DecimalMark, insisted = false): string | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const match = GRAMMARS[mark].exec(insisted ? text.normalize('NFKC').replaceAll(' ', '') : text);
  if (!match) return undefined;
  const [, sign, whole = '', thousands, fraction, exponent = ''] = match;
  if (!whole && !fraction) return undefined;
  const isCode = sign === '+' || /^0\d/.test(whole) || (!fraction && /^e\d/i.test(exponent));
  if (isCode && !insisted) return undefined;
  const digits = (thousands ? whole.replaceAll(thousands, '') : whole) || '0';
  return `${sign && sign !== '+' ? '-' : ''}${digits}${fraction ? `.${fraction}` : ''}${exponent}`;
}

const significantDigits = (plain: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(plain.replace(/e.*|\./gi, ''))?.[0] ?? '';

/** Whether a floating-point number gives these digits back. */
export function isExactReal(plain: string): boolean {
  if (plain.length <= 15 && !/e/i.test(plain)) return true;
  const value = Number(plain);
  return Number.isFinite(value) && significantDigits(String(value)) === significantDigits(plain);
}

export const fits64Bits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

/** The narrowest kind that holds a plain number without loss. */
export function numberKind(plain: string): 'integer' | 'bigint' | 'real' | undefined {
  if (!/^-?\d+$/.test(plain)) return isExactReal(plain) ? 'real' : undefined;
  if (Number.isSafeInteger(Number(plain))) return 'integer';
  return fits64Bits(BigInt(plain)) ? 'bigint' : undefined;
}
