import type { Storage } from '@medusa/storage';
import { hasAttribute, readAttribute, removeAttribute, writeAttribute } from '../model/attributes';
import type { Model } from '../model/model';
import { rowOf, setSnapshot, shapeOf } from '../model/state';

/** Takes back what writing did to models in memory, when this transaction or one around it rolls back. */
export class Journal {
  readonly #steps: (() => unknown)[] = [];

  constructor(storage: Storage) {
    storage.afterRollback(() => {
      for (const undo of this.#steps.splice(0).reverse()) undo();
    });
  }

  add(undo: () => unknown): void {
    this.#steps.push(undo);
  }

  setAttribute(model: Model, name: string, value: unknown): void {
    const [had, before] = [hasAttribute(model, name), readAttribute(model, name)];
    if (had && before === value) return;
    writeAttribute(model, name, value);
    this.add(() => {
      // A value that the caller has assigned since then stays.
      if (readAttribute(model, name) !== value) return;
      if (had) writeAttribute(model, name, before);
      else removeAttribute(model, name);
    });
  }

  keepSnapshot(model: Model): void {
    const [shape, row] = [shapeOf(model), rowOf(model)];
    this.add(() => setSnapshot(model, shape, row));
  }
}
