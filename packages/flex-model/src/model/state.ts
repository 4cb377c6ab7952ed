import { Component } from '@medusa/core-object';
import type { RawRow } from '@medusa/storage';
import type { Related } from '../relations/related';
import type { Relation } from '../relations/relation';
import type { ModelType } from './model-type';
import type { Shape } from './shape';

/** What few models need, made on first use. */
export class Extra {
  /** Attributes whose names belong to members of the class. */
  shadowed: Map<string, unknown> | undefined;
  related: Map<string, Related> | undefined;
  /** Relations declared on this one model. */
  relations: Map<string, Relation> | undefined;
  meta: Map<string, unknown> | undefined;
  deleted = false;
}

export let shapeOf: (model: Stateful) => Shape;
/** The row as the database last had it, in the positions of the model's shape. A new model has none. */
export let rowOf: (model: Stateful) => RawRow | undefined;
export let setSnapshot: (model: Stateful, shape: Shape, row: RawRow | undefined) => void;
export let peekExtra: (model: Stateful) => Extra | undefined;
export let extraOf: (model: Stateful) => Extra;
export let isStateful: (value: unknown) => value is Stateful;

/** Holds the engine's state in private fields, so that every property name is free for data. */
export class Stateful extends Component {
  #shape: Shape;
  #row: RawRow | undefined;
  #extra: Extra | undefined;

  protected constructor(shape: Shape) {
    super();
    this.#shape = shape;
  }

  static {
    shapeOf = (model) => model.#shape;
    rowOf = (model) => model.#row;
    setSnapshot = (model, shape, row) => {
      model.#shape = shape;
      model.#row = row;
    };
    peekExtra = (model) => model.#extra;
    extraOf = (model) => (model.#extra ??= new Extra());
    isStateful = (value): value is Stateful => typeof value === 'object' && value !== null && #shape in value;
  }
}

export const typeOf = (model: Stateful): ModelType => shapeOf(model).type;

export const isNew = (model: Stateful): boolean => rowOf(model) === undefined;
