import type { Criteria, Scope } from '../criteria/criteria';
import type { RelationDeclarations } from '../relations/declaration';
import { readAttribute, writeAttribute } from './attributes';
import type { FACE, Face } from './face';
import type { FieldDeclarations } from './fields';
import { blankShapeOf } from './model-type';
import { isStateful, Stateful } from './state';
import { toJson } from './to-json';

export interface ModelClass<M extends Model = Model> {
  new (): M;
  readonly prototype: M;
  readonly name: string;
  readonly table?: string;
  readonly primaryKey?: string | readonly string[];
  readonly fields?: FieldDeclarations;
  readonly relations?: RelationDeclarations;
  readonly scopes?: Readonly<Record<string, Scope>>;
  readonly defaultScope?: Criteria | (() => Criteria);
  readonly [FACE]?: Face;
}

/** The base of `Flex` and `ActiveRecord`. A model's attributes are its own properties. */
export abstract class Model extends Stateful {
  static table?: string;
  /** Read from the table when not given. A table that Medusa makes gets `id`. */
  static primaryKey?: string | readonly string[];
  static fields?: FieldDeclarations;
  static relations?: RelationDeclarations;
  static scopes?: Readonly<Record<string, Scope>>;
  /** Joins every query for this class, in relations too. */
  static defaultScope?: Criteria | (() => Criteria);

  static {
    // `Object.assign(model, JSON.parse(text))` would otherwise replace the model's prototype.
    Object.defineProperty(this.prototype, '__proto__', {
      configurable: true,
      get(this: Model): unknown {
        return Object.getPrototypeOf(this);
      },
      set(this: Model, value: unknown) {
        writeAttribute(this, '__proto__', value);
      },
    });
  }

  constructor() {
    super(blankShapeOf(new.target as unknown as ModelClass));
  }

  /** Also reaches an attribute that shares its name with a method, such as `meta` or `valid`. */
  getAttribute(name: string): unknown {
    return readAttribute(this, name);
  }

  setAttribute(name: string, value: unknown): void {
    writeAttribute(this, name, value);
  }

  /** The stored attributes and the loaded relations. A `bigint` becomes its digits, as JSON has no such type. */
  toJSON(): Record<string, unknown> {
    return toJson(this);
  }
}

export const isModel = (value: unknown): value is Model => isStateful(value);
