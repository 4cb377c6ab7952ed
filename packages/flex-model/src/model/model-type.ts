import { describeValue } from '@medusa/core-object';
import type { Table } from '@medusa/storage';
import { BoundedCache } from '@medusa/storage/engine';
import { ModelDefinitionError } from '../errors';
import { installRelationProperties } from '../relations/properties';
import { Relation } from '../relations/relation';
import { FACE, type Face } from './face';
import { readFields, type Field } from './fields';
import type { ModelClass } from './model';
import { Shape } from './shape';

const DEFAULT_KEY: readonly string[] = ['id'];

/** Members so rarely used, and so common as column names, that data takes their place. */
const YIELDING_MEMBERS = new Set(['uuid', 'hash', 'chain']);

/** What a class declares, read once. */
class Declarations {
  readonly face: Face;
  readonly fields: ReadonlyMap<string, Field>;
  readonly key: readonly string[] | undefined;
  readonly types = new BoundedCache<string | undefined, ModelType>(1000);
  #source: unknown;
  #relations = new Map<string, Relation>();
  #relationNames: readonly string[] = [];

  constructor(readonly modelClass: ModelClass) {
    const face = typeof modelClass === 'function' ? modelClass[FACE] : undefined;
    if (!face) {
      throw new ModelDefinitionError(
        `Expected a class that extends Flex or ActiveRecord, got ${describeValue(modelClass)}.`,
      );
    }
    const { primaryKey } = modelClass;
    this.face = face;
    this.fields = readFields(modelClass.name, modelClass.fields);
    this.key = typeof primaryKey === 'string' ? [primaryKey] : primaryKey;
  }

  /** Classes that refer to each other are sometimes given their relations after they are defined. */
  get relations(): ReadonlyMap<string, Relation> {
    const { modelClass } = this;
    if (this.#source !== modelClass.relations) {
      const declared = Object.entries(modelClass.relations ?? {});
      this.#relations = new Map(declared.map(([name, it]) => [name, new Relation(modelClass, name, it)]));
      this.#source = modelClass.relations;
      this.#relationNames = [...this.#relations.keys()];
      installRelationProperties(modelClass, this.#relationNames);
    }
    return this.#relations;
  }

  /** @internal */
  get relationNames(): readonly string[] {
    void this.relations;
    return this.#relationNames;
  }
}

let typeCount = 0;

/** A class on a table. A class such as `Flex` serves many tables. */
export class ModelType {
  readonly id = ++typeCount;
  readonly modelClass: ModelClass;
  readonly face: Face;
  readonly fields: ReadonlyMap<string, Field>;
  readonly declaredKey: readonly string[] | undefined;
  /** The shape of a new model that belongs to no store yet. */
  readonly blank: Shape;
  /** False when the table is left to the face's default. */
  readonly namesTable: boolean;
  readonly #declarations: Declarations;
  #table: string | undefined;

  constructor(declarations: Declarations, table: string | undefined) {
    this.#declarations = declarations;
    this.#table = table;
    this.namesTable = table !== undefined;
    this.modelClass = declarations.modelClass;
    this.face = declarations.face;
    this.fields = declarations.fields;
    this.declaredKey = declarations.key;
    this.blank = new Shape(this, undefined, []);
    // Reading them installs their properties.
    void declarations.relations;
  }

  get tableIfAny(): string | undefined {
    return (this.#table ??= this.face.defaultTable(this.modelClass));
  }

  get table(): string {
    const table = this.tableIfAny;
    if (table !== undefined) return table;
    throw new ModelDefinitionError(
      `This model has no table. Name one, as in Flex.build(data, 'user'), or give its class a static "table".`,
    );
  }

  /** The type's name in messages. */
  get label(): string {
    return this.modelClass === this.face.tableClass && this.#table ? `"${this.#table}"` : this.modelClass.name;
  }

  get relations(): ReadonlyMap<string, Relation> {
    const { relations } = this.#declarations;
    const more = this.face.moreRelations?.(this.modelClass);
    return more ? new Map([...relations, ...more]) : relations;
  }

  /** @internal Those of the static `relations`. */
  get relationNames(): readonly string[] {
    return this.#declarations.relationNames;
  }

  /** Empty for a table that has no key. */
  keyIn(table: Table | undefined): readonly string[] {
    return this.declaredKey ?? table?.primaryKey ?? DEFAULT_KEY;
  }

  /** Whether an own property of this name would hide a member of the class. */
  isReserved(name: string): boolean {
    return name in this.modelClass.prototype && !YIELDING_MEMBERS.has(name);
  }
}

const declarationsByClass = new WeakMap<ModelClass, Declarations>();

export function typeFor(modelClass: ModelClass, table?: string): ModelType {
  let declarations = declarationsByClass.get(modelClass);
  if (!declarations) {
    declarations = new Declarations(modelClass);
    declarationsByClass.set(modelClass, declarations);
  }
  const name = table ?? modelClass.table;
  let type = declarations.types.get(name);
  if (!type) {
    if (name !== undefined && (typeof name !== 'string' || name === '')) {
      throw new ModelDefinitionError(`A table's name must be a string that is not empty, got ${describeValue(name)}.`);
    }
    type = new ModelType(declarations, name);
    declarations.types.set(name, type);
  }
  return type;
}

let lastClass: ModelClass | undefined;
let lastBlank: Shape;

/** Runs for every model made, and models come in runs of one class. */
export function blankShapeOf(modelClass: ModelClass): Shape {
  if (modelClass !== lastClass) {
    lastBlank = typeFor(modelClass).blank;
    lastClass = modelClass;
  }
  return lastBlank;
}
