import { InvalidArgumentError } from '@medusa/core-object';
import { keyNamesOf } from '../model/attributes';
import type { FieldDeclarations } from '../model/fields';
import type { Model } from '../model/model';
import { typeFor } from '../model/model-type';
import { extraOf, isNew, peekExtra, setSnapshot, shapeOf, typeOf } from '../model/state';

/** A model's table, key and declared fields, and notes of your own that are never stored. */
export class Meta {
  readonly #model: Model;

  /** @internal */
  constructor(model: Model) {
    this.#model = model;
  }

  get table(): string | undefined {
    return typeOf(this.#model).tableIfAny;
  }

  /** Only a new model can be given another table. */
  set table(table: string | undefined) {
    const model = this.#model;
    const shape = shapeOf(model);
    const type = typeFor(shape.type.modelClass, table);
    if (isNew(model)) setSnapshot(model, shape.as(type), undefined);
    else if (type.tableIfAny !== this.table) {
      throw new InvalidArgumentError(
        `This model is stored in "${this.table}". Build a new one to store it in "${table}".`,
      );
    }
  }

  get primaryKey(): readonly string[] {
    return keyNamesOf(this.#model);
  }

  get fields(): FieldDeclarations {
    return typeOf(this.#model).modelClass.fields ?? {};
  }

  get(name: string): unknown {
    if (name === 'table' || name === 'primaryKey' || name === 'fields') return this[name];
    return peekExtra(this.#model)?.meta?.get(name);
  }

  add(name: string, value: unknown): this {
    if (name === 'primaryKey' || name === 'fields') {
      throw new InvalidArgumentError(`"${name}" is declared on the class: static ${name} = ….`);
    }
    if (name === 'table') this.table = value as string;
    else (extraOf(this.#model).meta ??= new Map()).set(name, value);
    return this;
  }
}
