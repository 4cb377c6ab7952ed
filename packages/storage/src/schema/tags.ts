import type { Column, ColumnDefinition, ForeignKey } from '../api/schema';
import { NewerFormatError } from '../errors';

export const FORMAT_VERSION = 1;

export const KINDS: readonly ColumnDefinition['kind'][] = [
  'null',
  'boolean',
  'integer',
  'real',
  'bigint',
  'text',
  'date',
  'binary',
  'json',
  'decimal',
  'day',
];

export interface Reference {
  table: string;
  columns: readonly string[];
}

/** The comment that records a column's kind on a server. */
export function columnTag({ kind, length }: Column): string {
  return `medusa:${FORMAT_VERSION}:${kind}${length === undefined ? '' : `:${length}`}`;
}

export function readColumnTag(
  comment: string | null,
  table: string,
  column: string,
): { kind: ColumnDefinition['kind']; length: number | undefined } | undefined {
  const [tag, version, word, length] = /^medusa:(\d+):(\w*)(?::(\d+))?/.exec(comment ?? '') ?? [];
  if (tag === undefined) return undefined;
  const kind = KINDS.find((known) => known === word);
  if (Number(version) > FORMAT_VERSION || !kind) throw new NewerFormatError(`Column "${column}" of "${table}"`, tag);
  return { kind, length: length === undefined ? undefined : Number(length) };
}

/** The comment that records what an index refers to. It holds nothing that could end a literal or a comment. */
export function referenceTag({ table, columns }: Reference): string {
  const escape = (name: string): string =>
    name.replace(/[^\w\u0080-\uffff]/g, (char) => `%${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return `medusa:${FORMAT_VERSION}:references:${[table, ...columns].map(escape).join(':')}`;
}

export function readReferenceTag(comment: string | null, owner: string, columns: readonly string[]): ForeignKey[] {
  const [tag, version, body = ''] = /^medusa:(\d+):([^ ]*)/.exec(comment ?? '') ?? [];
  if (tag === undefined) return [];
  if (Number(version) > FORMAT_VERSION) throw new NewerFormatError(`An index of "${owner}"`, tag);
  const [word, table, ...referencedColumns] = body
    .split(':')
    .map((name) => name.replace(/%([\da-f]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
  if (word !== 'references' || table === undefined) return [];
  return [{ columns, table, referencedColumns, enforced: false, onDelete: 'no action' }];
}
