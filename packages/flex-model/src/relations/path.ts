import type { Table } from '@medusa/storage';
import { listNames } from '../errors';
import type { ModelType } from '../model/model-type';
import { sameItems } from '../model/same-items';
import type { Relation } from './relation';

/** One step from a table to the next: `from` on the one equals `to` on the other. */
export interface Hop {
  readonly tableName: string;
  /** Missing while a fluid schema has not made it yet. */
  readonly table: Table | undefined;
  /** A link table has none. */
  readonly type: ModelType | undefined;
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export type TableLookup = (name: string, type: ModelType) => Promise<Table | undefined>;

/** What the relation's foreign key, which stands in `holder`, refers to in the parent's table. */
export function referencedColumns(
  relation: Relation,
  holder: Table | undefined,
  parentType: ModelType,
  parent: Table | undefined,
): readonly string[] {
  const { columns } = relation;
  const recorded = holder?.foreignKeys.find((key) => key.table === parentType.table && sameItems(key.columns, columns));
  const referenced = relation.referenced ?? recorded?.referencedColumns ?? parentType.keyIn(parent);
  if (referenced.length === columns.length) return referenced;
  throw relation.refuse(
    `has the key ${listNames(columns)}, but the key of "${parentType.table}" is ${listNames(referenced)}. ` +
      `Map the columns, as in { user_id: 'id' }`,
  );
}

/** Whether the foreign key stands in the table that the hop starts from. */
function startsAtHolder(relation: Relation, start: Table | undefined, end: Table | undefined): boolean {
  if (relation.through === undefined) return relation.holdsKey;
  const has = (table: Table | undefined, names: readonly string[]) => names.every((name) => table?.column(name));
  const { columns, referenced } = relation;
  if (!referenced) return has(start, columns) && (!has(end, columns) || sameItems(columns, end?.primaryKey ?? []));
  const fitsOnlyReversed =
    has(end, columns) && has(start, referenced) && !(has(start, columns) && has(end, referenced));
  return !fitsOnlyReversed;
}

/** The hops from `startType` to the relation's models. For a `through` relation, that is the bridge's type. */
export async function hopsOf(relation: Relation, startType: ModelType, lookUp: TableLookup): Promise<Hop[]> {
  const { target: type, columns, linkTable } = relation;
  const start = await lookUp(startType.table, startType);
  const table = await lookUp(type.table, type);
  const end = { tableName: type.table, table, type };
  if (linkTable === undefined) {
    return startsAtHolder(relation, start, table)
      ? [{ ...end, from: columns, to: referencedColumns(relation, start, type, table) }]
      : [{ ...end, from: referencedColumns(relation, table, startType, start), to: columns }];
  }
  const [startKey, endKey] = [startType.keyIn(start), type.keyIn(table)];
  if (startKey.length === 0 || endKey.length === 0 || columns.length !== startKey.length + endKey.length) {
    throw relation.refuse(
      `needs a column in "${linkTable}" for each of ${listNames(startKey)} of "${startType.table}" and then ` +
        `${listNames(endKey)} of "${type.table}", got ${listNames(columns)}`,
    );
  }
  const link = { tableName: linkTable, table: await lookUp(linkTable, startType), type: undefined };
  return [
    { ...link, from: startKey, to: columns.slice(0, startKey.length) },
    { ...end, from: columns.slice(startKey.length), to: endKey },
  ];
}
