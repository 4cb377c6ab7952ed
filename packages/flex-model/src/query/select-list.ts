import type { Column, NamedRows, Table } from '@medusa/storage';
import type { Slot } from '../model/attribute-writer';
import type { ModelType } from '../model/model-type';
import { fieldFor, Shape } from '../model/shape';
import type { ModelStore } from '../store';
import { isPresent, keyOf, type Branch } from './branch';
import type { Selection } from './selection';
import type { Reference } from './sources';
import { readTerms } from './terms';

/** What one branch selects. */
interface Part {
  readonly branch: Branch;
  readonly table: Table;
  readonly columns: readonly Column[];
  readonly expressions: readonly (() => string)[];
  readonly start: number;
}

/** Stands before each part's expressions: only the result tells how many columns they make. */
const DIVIDER = '#expressions';

export const isDivider = (label: string | undefined): boolean => label?.startsWith(DIVIDER) === true;

export function wholeShape(store: ModelStore, type: ModelType, table: Table, start = 0): Shape {
  return store.shape(type, table, `*${start}`, () => {
    const fields = table.columns.map((column, index) => fieldFor(column, start + index));
    return new Shape(type, store.home, fields, table);
  });
}

/** The select list of a statement that makes models: every part's columns, the parent's key, then expressions. */
export class SelectList {
  readonly parts = new Map<Branch, Part>();
  /** The column at each position, up to the expressions. */
  readonly columns: Column[] = [];
  readonly parentKey: readonly Slot[];
  readonly #pieces: string[] = [];

  constructor(private readonly selection: Selection) {
    this.#addBranch(selection.root);
    this.parentKey = selection.parentKey.map((reference) => this.#slotFor(reference));
  }

  get hasExpressions(): boolean {
    return [...this.parts.values()].some(({ expressions }) => expressions.length > 0);
  }

  selectsKey(branch: Branch): boolean {
    const { columns } = this.parts.get(branch)!;
    const key = keyOf(branch);
    return key.length > 0 && key.every((name) => columns.some((column) => column.name === name));
  }

  compile(): string {
    const { dialect } = this.selection.sources;
    const pieces = [...this.#pieces];
    for (const { expressions, start } of this.parts.values()) {
      if (expressions.length === 0) continue;
      pieces.push(`0 as ${dialect.quote(`${DIVIDER}${start}`)}`, ...expressions.map((compile) => compile()));
    }
    return `select ${this.selection.root.plan.query.distinct ? 'distinct ' : ''}${pieces.join(', ')}`;
  }

  /** `result` is needed when there are expressions. */
  shapeOf(branch: Branch, result?: NamedRows): Shape {
    const { store } = this.selection.sources.view;
    const { type } = branch.plan;
    const { table, columns, expressions, start } = this.parts.get(branch)!;
    if (columns === table.columns && expressions.length === 0) return wholeShape(store, type, table, start);

    const computed: Slot[] = [];
    if (result && expressions.length > 0) {
      for (let at = result.columns.indexOf(`${DIVIDER}${start}`) + 1; at < result.columns.length; at++) {
        if (isDivider(result.columns[at])) break;
        computed.push({ name: result.columns[at]!, position: at, decode: result.decoders[at] });
      }
    }
    const make = () => {
      const all = [...columns.map((column, index) => fieldFor(column, start + index)), ...computed];
      const fields = [...new Map(all.map((field) => [field.name, field])).values()];
      const unselected = table.columns.map(({ name }) => name).filter((name) => !all.some((it) => it.name === name));
      return new Shape(type, store.home, fields, table, unselected);
    };
    // An expression's type can differ between statements that have the same labels.
    if (computed.length > 0) return make();
    return store.shape(type, table, JSON.stringify([start, ...columns.map(({ name }) => name)]), make);
  }

  #addBranch(branch: Branch): void {
    const { dialect } = this.selection.sources;
    const { quoted } = branch.source;
    const table = branch.source.table!;
    const start = this.columns.length;
    const { columns, expressions } = this.#choose(branch, table);
    this.parts.set(branch, { branch, table, columns, expressions, start });
    if (columns === table.columns) this.#pieces.push(dialect.selectAll(quoted, table, start));
    else this.#pieces.push(...columns.map((column, index) => dialect.selectColumn(quoted, column, start + index)));
    this.columns.push(...columns);
    for (const child of branch.children) if (isPresent(child) && !child.plan.query.loadsNothing) this.#addBranch(child);
  }

  #choose(branch: Branch, table: Table): Pick<Part, 'columns' | 'expressions'> {
    const { sources } = this.selection;
    const { query } = branch.plan;
    if (query.index !== undefined) sources.column(branch.source, query.index);
    if (query.select.length === 0) return { columns: table.columns, expressions: [] };

    const items = readTerms(sources, branch, 'select', query.select);
    const named = new Set<string>();
    const expressions: (() => string)[] = [];
    for (const item of items) {
      if (item.kind === 'expression') expressions.push(item.compile);
      else if (item.kind === 'column' && item.reference.source === branch.source) named.add(item.reference.name);
      else if (item.kind === 'column') {
        expressions.push(() => `${item.reference.sql} as ${sources.dialect.quote(item.reference.name)}`);
      }
    }
    if (items.some(({ kind }) => kind === 'all')) return { columns: table.columns, expressions };
    // A model needs its key to be saved again, but the key would change what a summary of rows means.
    const isSummary = query.distinct || query.isGrouped || (named.size === 0 && branch.children.length === 0);
    const names = new Set([...(isSummary ? [] : keyOf(branch)), ...named, ...branch.needed]);
    const columns = [...names].flatMap((name) => table.column(name) ?? []);
    const isBare = columns.length === 0 && expressions.length === 0;
    return { columns, expressions: isBare ? [() => `0 as ${sources.dialect.quote(DIVIDER)}`] : expressions };
  }

  #slotFor({ source, column }: Reference): Slot {
    const part = this.parts.get(this.selection.root)!;
    const index = source === part.branch.source ? part.columns.indexOf(column!) : -1;
    if (index >= 0) return fieldFor(column!, part.start + index);
    this.#pieces.push(this.selection.sources.dialect.selectColumn(source!.quoted, column!, this.columns.length));
    return fieldFor(column!, this.columns.push(column!) - 1);
  }
}
