const ZERO = 48;

export function isDigitAt(text: string, index: number): boolean {
  if (index >= text.length) return false;
  const code = text.charCodeAt(index);
  return code >= ZERO && code <= ZERO + 9;
}

/** Where the run of digits at `start` ends: `start` itself if there is none. */
export function endOfDigits(text: string, start: number): number {
  let end = start;
  while (isDigitAt(text, end)) end++;
  return end;
}

/** Faster than `Number(text.slice(start, end))`, and exact for every safe integer. */
export function valueOfDigits(text: string, start: number, end: number): number {
  let value = 0;
  for (let index = start; index < end; index++) value = value * 10 + (text.charCodeAt(index) - ZERO);
  return value;
}
