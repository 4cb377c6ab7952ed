import { referencesOf, sameList, uniqueKeysOf, type FrozenTable, type Reference } from '../schema/snapshot';
import { pluralOf, singularOf, wordsOf } from './words';

/** A relation that the foreign keys show. */
export interface FoundRelation {
  /** Stays the same from one freeze to the next. */
  id: string;
  kind: 'belongsTo' | 'hasOne' | 'hasMany' | 'manyMany';
  owner: string;
  target: string;
  /** The second argument of the relation's helper. */
  key: unknown;
  /** The foreign key, on the side that holds it. */
  reference?: Reference;
  /** The words of possible names, the best first. */
  names: string[][];
}

interface Key extends Reference {
  parent: FrozenTable;
  /** What the parent is to the holder: `author` for `author_id`. */
  role: string[];
}

const isSimple = (name: string): boolean => /^\w+$/.test(name);
const nounOf = (table: string): string[] => singularOf(wordsOf(table));

function roleOf({ columns, references }: Reference): string[] {
  const words = columns.length === 1 ? wordsOf(columns[0]!) : [];
  const endings = ['id', 'uuid', 'key', 'fk', wordsOf(references.columns[0]!).at(-1)];
  const role = endings.includes(words.at(-1)) ? words.slice(0, -1) : words;
  return role.length > 0 ? role : nounOf(references.table);
}

/** The foreign keys whose other end is frozen too. */
function keysOf(table: FrozenTable, tables: ReadonlyMap<string, FrozenTable>): Key[] {
  return referencesOf(table).flatMap((reference) => {
    const parent = tables.get(reference.references.table);
    const isWhole = reference.references.columns.every((name) => parent?.columns.some((it) => it.name === name));
    return parent && isWhole ? { ...reference, parent, role: roleOf(reference) } : [];
  });
}

/** Two foreign keys, each to a primary key, that make up the whole primary key and the whole table. */
function isLink({ columns, primaryKey }: FrozenTable, keys: readonly Key[]): boolean {
  const linking = keys.flatMap((key) => key.columns).sort();
  return (
    keys.length === 2 &&
    columns.length === primaryKey.length &&
    sameList(linking, primaryKey.toSorted()) &&
    keys.every(({ references, parent }) => sameList(references.columns.toSorted(), parent.primaryKey.toSorted()))
  );
}

function keyArgument({ columns, references, parent }: Key): unknown {
  if (columns.length === 1 && isSimple(columns[0]!) && sameList(references.columns, parent.primaryKey))
    return columns[0];
  return Object.fromEntries(columns.map((name, index) => [name, references.columns[index]]));
}

const idOf = (side: string, table: FrozenTable, { columns, parent }: Key): string =>
  JSON.stringify([side, table.name, columns, parent.name]);

function toParent(table: FrozenTable, key: Key): FoundRelation {
  const noun = nounOf(key.parent.name);
  const names = [key.role, sameList(key.role, noun) ? ['related', ...noun] : [...key.role, ...noun]];
  const [owner, target] = [table.name, key.parent.name];
  const reference = { columns: key.columns, references: key.references };
  return { id: idOf('parent', table, key), kind: 'belongsTo', owner, target, key: keyArgument(key), reference, names };
}

function toChildren(table: FrozenTable, key: Key, isOnlyWay: boolean): FoundRelation {
  const isOne = uniqueKeysOf(table).some((unique) => unique.every((name) => key.columns.includes(name)));
  const isTree = key.parent === table && sameList(key.role, ['parent']);
  const noun = isTree ? ['child'] : nounOf(table.name);
  const plain = isOne ? noun : pluralOf(noun);
  const isUsualRole = sameList(key.role, nounOf(key.parent.name));
  const qualified = isUsualRole ? ['related', ...plain] : [...plain, 'as', ...key.role];
  return {
    id: idOf('children', table, key),
    kind: isOne ? 'hasOne' : 'hasMany',
    owner: key.parent.name,
    target: table.name,
    key: keyArgument(key),
    names: isOnlyWay || isUsualRole || isTree ? [plain, qualified] : [qualified],
  };
}

function across(link: FrozenTable, near: Key, far: Key): FoundRelation {
  const columns = [near, far].flatMap((key) =>
    key.parent.primaryKey.map((name) => key.columns[key.references.columns.indexOf(name)]!),
  );
  const plain = pluralOf(far.role);
  return {
    id: idOf('link', link, near),
    kind: 'manyMany',
    owner: near.parent.name,
    target: far.parent.name,
    key: [link.name, ...columns].every(isSimple)
      ? `${link.name}(${columns.join(', ')})`
      : { table: link.name, columns },
    names: [plain, [...plain, 'via', ...wordsOf(link.name)]],
  };
}

/** Both sides of every foreign key. Direct relations come first, so that they get the plainer names. */
export function findRelations(frozen: readonly FrozenTable[]): FoundRelation[] {
  const tables = new Map(frozen.map((table) => [table.name, table]));
  const parents: FoundRelation[] = [];
  const children: FoundRelation[] = [];
  const linked: FoundRelation[] = [];
  for (const table of frozen) {
    const keys = keysOf(table, tables);
    parents.push(...keys.map((key) => toParent(table, key)));
    if (isLink(table, keys)) {
      linked.push(across(table, keys[0]!, keys[1]!), across(table, keys[1]!, keys[0]!));
      continue;
    }
    const isOnlyWay = (key: Key): boolean => keys.every((other) => other === key || other.parent !== key.parent);
    children.push(...keys.map((key) => toChildren(table, key, isOnlyWay(key))));
  }
  return [...parents, ...children, ...linked];
}
