import type { Column, ForeignKey } from '../api/schema';

/** What a foreign key joins. */
export type Link = Pick<ForeignKey, 'columns' | 'table' | 'referencedColumns'>;

export const sameSet = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name) => b.includes(name));

/** The order of the pairs does not count: MariaDB keeps them in the order of the parent's key. */
export const sameLink = (a: Link, b: Link): boolean =>
  a.table === b.table &&
  sameSet(a.columns, b.columns) &&
  a.columns.every((name, at) => a.referencedColumns[at] === b.referencedColumns[b.columns.indexOf(name)]);

/** Whether every database lets a foreign key join columns of these types. */
export function canRefer<T extends Partial<Pick<Column, 'kind' | 'precision' | 'scale'>>>(from: T, to: T): boolean {
  const typeOf = ({ kind, precision, scale }: T): string | undefined =>
    kind === 'bigint' ? 'integer' : kind === 'decimal' ? `${kind}(${precision},${scale})` : kind;
  return typeOf(from) === typeOf(to) && from.kind !== 'json';
}

/** A key that is both enforced and recorded is one key, with its columns in the recorded order. */
export function mergeKeys(keys: readonly ForeignKey[]): ForeignKey[] {
  return keys.flatMap((key) => {
    const twin = keys.find((other) => other.enforced !== key.enforced && sameLink(key, other));
    if (twin && !key.enforced) return [];
    const { columns, table, referencedColumns } = twin ?? key;
    return { columns, table, referencedColumns, enforced: key.enforced, onDelete: key.onDelete };
  });
}
