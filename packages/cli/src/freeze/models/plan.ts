import type { FrozenColumn, FrozenTable } from '../schema/snapshot';
import { findRelations, type FoundRelation } from './relations';
import { camelCase, firstFree, looseName, pascalCase, singularOf, startingWithLetter, wordsOf } from './words';

/** The names that a model has been given. They are kept, so that a new table or key renames nothing. */
export interface ModelNames {
  table: string;
  className: string;
  /** By the relation's id. */
  relations: Record<string, string>;
}

export interface AttributePlan {
  column: FrozenColumn;
  /** What follows `get` and `set`. */
  accessor: string;
  /** False when the name belongs to a member of the class. */
  isProperty: boolean;
}

export interface RelationPlan extends FoundRelation {
  name: string;
  accessor: string;
  targetClass: string;
}

export interface ModelPlan {
  table: FrozenTable;
  className: string;
  attributes: AttributePlan[];
  relations: RelationPlan[];
}

/** Names that a model's file uses for something else, and names that no file can have, here or on Windows. */
const KEPT_CLASS_NAMES =
  /^(?:flex|activerecord|collection|(?:field|relation)declarations|rule|buffer|date|iterable|object|promise|index|con|prn|aux|nul|(?:com|lpt)\d)$/;

/** `t` is the main table's alias in a query, and a model with a `then` would pass for a promise. */
const KEPT_RELATION_NAMES = ['t', 'then'];

export const fileStemOf = (className: string): string => wordsOf(className).join('-');

function nameClasses(tables: readonly FrozenTable[], known: ReadonlyMap<string, ModelNames>): Map<string, string> {
  const names = new Map(tables.flatMap(({ name }) => (known.has(name) ? [[name, known.get(name)!.className]] : [])));
  // Loosely, because some file systems take two spellings for one name.
  const fold = (name: string): string => looseName(name.normalize('NFKD').toUpperCase());
  const taken = new Set([...known.values()].map(({ className }) => fold(className)));
  for (const { name } of tables.filter((table) => !names.has(table.name))) {
    const words = startingWithLetter(wordsOf(name), 'table');
    const noun = pascalCase(singularOf(words));
    const isFree = (it: string): boolean => !taken.has(fold(it)) && !KEPT_CLASS_NAMES.test(fold(it));
    const className = firstFree([noun, pascalCase(words), `${noun}Model`], isFree);
    taken.add(fold(className));
    names.set(name, className);
  }
  return names;
}

/** Hands out the names of one class's members. */
class Members {
  readonly #names: Set<string>;
  readonly #loose: Set<string>;

  constructor(
    table: FrozenTable,
    private readonly isInherited: (name: string) => boolean,
  ) {
    this.#names = new Set(table.columns.map(({ name }) => name));
    this.#loose = new Set([...this.#names, ...KEPT_RELATION_NAMES].map(looseName));
  }

  attribute(column: FrozenColumn): AttributePlan {
    const plain = pascalCase(wordsOf(column.name)) || 'Column';
    const accessor = firstFree([plain, `${plain}Value`], (it) => this.#areFree(`get${it}`, `set${it}`));
    this.#names.add(`get${accessor}`).add(`set${accessor}`);
    return { column, accessor, isProperty: !this.isInherited(column.name) };
  }

  readonly fitsRelation = (name: string): boolean =>
    !this.#loose.has(looseName(name)) && this.#areFree(name, `get${pascalCase([name])}`, `set${pascalCase([name])}`);

  takeRelation(name: string): string {
    this.#loose.add(looseName(name));
    this.#names
      .add(name)
      .add(`get${pascalCase([name])}`)
      .add(`set${pascalCase([name])}`);
    return name;
  }

  #areFree(...names: string[]): boolean {
    return names.every((name) => !this.#names.has(name) && !this.isInherited(name));
  }
}

function nameRelations(found: readonly FoundRelation[], members: Members, known: ModelNames | undefined): string[] {
  const kept = found.map(({ id }) => {
    const name = known?.relations[id];
    return name !== undefined && members.fitsRelation(name) ? members.takeRelation(name) : undefined;
  });
  return found.map(({ names }, index) => {
    const candidates = names.map((words) => camelCase(startingWithLetter(words, 'related')));
    return kept[index] ?? members.takeRelation(firstFree(candidates, members.fitsRelation));
  });
}

/** Names each table's class, accessors and relations, so that none hides another or a member of the base class. */
export function planModels(
  tables: readonly FrozenTable[],
  earlier: readonly ModelNames[],
  isInherited: (name: string) => boolean,
): ModelPlan[] {
  const known = new Map(earlier.map((names) => [names.table, names]));
  const classes = nameClasses(tables, known);
  const allRelations = findRelations(tables);
  return tables.map((table) => {
    const members = new Members(table, isInherited);
    const attributes = table.columns.map((column) => members.attribute(column));
    const found = allRelations.filter(({ owner }) => owner === table.name);
    const relations = nameRelations(found, members, known.get(table.name)).map((name, index): RelationPlan => {
      const relation = found[index]!;
      return { ...relation, name, accessor: pascalCase([name]), targetClass: classes.get(relation.target)! };
    });
    return { table, className: classes.get(table.name)!, attributes, relations };
  });
}

export const namesOf = ({ table, className, relations }: ModelPlan): ModelNames => ({
  table: table.name,
  className,
  relations: Object.fromEntries(relations.map(({ id, name }) => [id, name])),
});
