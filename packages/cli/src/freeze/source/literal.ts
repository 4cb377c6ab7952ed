import { types } from 'node:util';
import { escapeControls } from '../../output/escape';

export const LINE_WIDTH = 120;

/** Source text, which `literal` passes through. */
export class Code {
  constructor(readonly text: string) {}
}

export function stringLiteral(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = escapeControls(text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`));
  return mark + escaped.replace(/\p{Cs}/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`) + mark;
}

const isPlainName = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

/** A name as the key of an object or class. Written any other way, `__proto__` would set the prototype. */
export const propertyKey = (name: string): string =>
  name === '__proto__' ? "['__proto__']" : isPlainName(name) ? name : stringLiteral(name);

export const propertyAccess = (name: string): string => (isPlainName(name) ? `.${name}` : `[${stringLiteral(name)}]`);

/** Comment lines that no text can break out of. */
export const comment = (...lines: string[]): string[] => lines.map((line) => `// ${escapeControls(line)}`.trimEnd());

function scalar(value: unknown): string | undefined {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (types.isDate(value)) return `new Date('${value.toISOString()}')`;
  if (Buffer.isBuffer(value)) return `Buffer.from('${value.toString('hex')}', 'hex')`;
  return typeof value === 'object' && value !== null ? undefined : JSON.stringify(value);
}

function partsOf(value: object): [label: string, item: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item]);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return entries.map(([name, item]) => [`${propertyKey(name)}: `, item]);
}

/** A value as source text on one line. */
export function inline(value: unknown): string {
  const text = scalar(value);
  if (text !== undefined) return text;
  const items = partsOf(value as object).map(([label, item]) => label + inline(item));
  return Array.isArray(value) ? `[${items.join(', ')}]` : items.length > 0 ? `{ ${items.join(', ')} }` : '{}';
}

/** `start`, then the value with each of its items on a line of its own. Items that are too long are broken likewise. */
export function block(start: string, value: object): string {
  const indent = /^ */.exec(start)![0];
  const lines = partsOf(value).map(([label, item]) => {
    const head = `${indent}  ${label}`;
    const line = head + inline(item);
    const isList = Array.isArray(item) && item.length > 1 && item.every((it) => scalar(it) === undefined);
    return `${scalar(item) !== undefined || (line.length < LINE_WIDTH && !isList) ? line : block(head, item as object)},\n`;
  });
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return lines.length > 0 ? `${start}${open}\n${lines.join('')}${indent}${close}` : start + inline(value);
}
