import { InvalidArgumentError } from '@medusa/core-object';
import { db, type Conditional } from '@medusa/storage';
import { storedValue } from '../model/changes';
import type { Model } from '../model/model';
import { extraOf, isNew, setSnapshot, typeOf } from '../model/state';
import { ownerOfModel } from '../relations/lookup';
import { hopsOf, type Hop } from '../relations/path';
import type { ModelStore } from '../store';
import { checkModels } from './check-models';
import { wasDeleted } from './relation-change';
import { ownRow, staleModel } from './update';
import { matchAny, storedKey, Writing } from './writing';

/** Only link tables that Medusa made hold nothing but links. Any other may hold data of its own. */
async function deleteLinks(writing: Writing, models: readonly Model[]): Promise<void> {
  const { type, relations } = ownerOfModel(models[0]!);
  const { schema } = writing.store.storage;
  for (const relation of relations.values()) {
    const found = relation.kind === 'manyMany' ? await schema.table(relation.linkTable!) : undefined;
    if (!found?.columns.every(({ name, managed }) => managed && relation.columns.includes(name))) continue;
    const [link] = (await hopsOf(relation, type, (name) => schema.table(name))) as [Hop];
    const table = await writing.table(found.name, type);
    const keys = models.map((model) => link.from.map((name) => storedValue(model, name)));
    for (const where of matchAny(link.to, keys)) await writing.change(table, type, where);
  }
}

async function deleteOfOneType(writing: Writing, models: readonly Model[], also: Conditional): Promise<number> {
  const type = typeOf(models[0]!);
  const table = await writing.table(type.table, type);
  const unguarded: unknown[][] = [];
  let count = 0;
  for (const model of models) {
    const guard = type.face.guard?.(model);
    if (!guard) unguarded.push(storedKey(model, table));
    else if (await writing.change(table, type, db.and(ownRow(model, table, guard), also))) count++;
    else throw staleModel(model, table);
  }
  for (const where of unguarded.length > 0 ? matchAny(type.keyIn(table), unguarded) : []) {
    count += await writing.change(table, type, db.and(where, also));
  }
  await deleteLinks(writing, models);
  for (const model of models) {
    writing.journal.keepSnapshot(model);
    writing.journal.add(() => (extraOf(model).deleted = false));
    extraOf(model).deleted = true;
    setSnapshot(model, type.blank.in(writing.store.home), undefined);
  }
  return count;
}

/** Deletes rows in the models' order, which foreign keys may depend on. The models become new ones. */
export async function deleteRows(writing: Writing, all: readonly Model[], also = db.and()): Promise<number> {
  const models = all.filter((model) => !isNew(model));
  let count = 0;
  for (let start = 0, end = 1; start < models.length; end++) {
    if (end < models.length && typeOf(models[end]!) === typeOf(models[start]!)) continue;
    count += await deleteOfOneType(writing, models.slice(start, end), also);
    start = end;
  }
  return count;
}

/** All or nothing. Gives the number of rows deleted, or `false` when a hook says no. */
export async function deleteModels(store: ModelStore, given: Iterable<Model>): Promise<number | false> {
  const models = [...new Set(checkModels(given))].filter((model) => !wasDeleted(model));
  const unsaved = models.find(isNew);
  if (unsaved)
    throw new InvalidArgumentError(`This ${typeOf(unsaved).label} was never saved, so it has no row to delete.`);
  for (const model of models) if (!(await typeOf(model).face.beforeDelete(model))) return false;
  if (models.length === 0) return 0;
  return Writing.run(store, {
    write: (writing) => deleteRows(writing, models),
    finish: async () => {
      for (const model of models) await typeOf(model).face.afterDelete(model);
    },
  });
}
