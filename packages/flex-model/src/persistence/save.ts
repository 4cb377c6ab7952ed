import { MissingKeyError } from '../errors';
import { isNew, typeOf } from '../model/state';
import type { Model } from '../model/model';
import type { ModelStore } from '../store';
import { Capture, type CaptureOptions, type Write } from './capture';
import { checkModels } from './check-models';
import { Graph, type Entry, type SaveHooks } from './graph';
import { prepareSchema } from './prepare-schema';
import { writeGraph } from './write-graph';
import { Writing } from './writing';

export interface SaveOptions extends CaptureOptions {
  /** Take the place of each model's own, to carry the state of one save. */
  readonly hooks?: SaveHooks | undefined;
}

/** A save that is under way. */
interface Claim {
  readonly transaction: object | undefined;
  readonly writes: readonly Write[];
  readonly ended: Promise<unknown>;
}

/** Most saves meet no other, so a save's models are listed only when a second one has to look. */
class Claims {
  readonly #unlisted = new Set<Claim>();
  readonly #byModel = new Map<Model, Claim>();

  /** A save in the same transaction that is writing one of these models. One that a hook starts is in a deeper one. */
  blocking(entries: readonly Entry[], transaction: object | undefined): Claim | undefined {
    for (const claim of this.#unlisted) for (const { model } of claim.writes) this.#byModel.set(model, claim);
    this.#unlisted.clear();
    if (this.#byModel.size === 0) return undefined;
    const claims = entries.map(({ model }) => this.#byModel.get(model));
    return claims.find((claim) => claim !== undefined && claim.transaction === transaction);
  }

  async hold(transaction: object | undefined, writes: readonly Write[], work: () => Promise<void>): Promise<void> {
    let end = (): void => undefined;
    const claim = { transaction, writes, ended: new Promise<void>((resolve) => (end = resolve)) };
    this.#unlisted.add(claim);
    try {
      await work();
    } finally {
      if (!this.#unlisted.delete(claim)) {
        for (const { model } of writes) if (this.#byModel.get(model) === claim) this.#byModel.delete(model);
      }
      end();
    }
  }
}

const claims = new Claims();

function checkConflictKeys(writes: readonly Write[]): void {
  for (const { conflictKey = [], names, values, type } of writes) {
    const lacking = conflictKey.find((name) => (values[names.indexOf(name)] ?? null) === null);
    if (lacking === undefined) continue;
    throw new MissingKeyError(`An upsert by "${lacking}" needs a value for it in every ${type.label}.`);
  }
}

/** Saves the models and the changed graph around them, all or nothing. Gives `false` when a hook says no. */
export async function saveModels(
  store: ModelStore,
  models: Iterable<Model>,
  options: SaveOptions = {},
): Promise<boolean> {
  const graph = new Graph(store, checkModels(models), options.only === undefined, options.hooks);
  if (!(await graph.collect())) return false;
  const approved = [...graph.entries.values()].filter((entry) => entry.approved);

  // Two saves that share a new model would otherwise each insert it.
  const transaction = store.storage.currentTransaction;
  for (let claim; (claim = claims.blocking(approved, transaction));) await claim.ended;

  const wereNew = approved.map(({ model }) => isNew(model));
  const capture = new Capture(store, graph, options);
  const writes = capture.writes();
  if (Array.isArray(options.upsertBy)) checkConflictKeys(writes);
  const finish = async (): Promise<void> => {
    for (const { change, models: removed } of graph.removals) {
      if (!change.related.relation.deletesRemoved) continue;
      for (const model of removed) await typeOf(model).face.afterDelete(model);
    }
    for (let index = 0; index < approved.length; index++) {
      const { model } = approved[index]!;
      const result = (options.hooks ?? typeOf(model).face).afterSave(model, wereNew[index]!);
      if (typeof result === 'object') await (result as Promise<unknown>);
    }
  };

  const { changes } = graph;
  if (writes.length === 0 && changes.length === 0) await finish();
  else {
    const prepare = store.frozen ? undefined : () => prepareSchema(store, writes, changes, capture);
    const write = (writing: Writing) => writeGraph(writing, graph, writes);
    await claims.hold(transaction, writes, () => Writing.run(store, { prepare, write, finish }));
  }
  return true;
}
