import { InvalidArgumentError } from '@medusa/core-object';
import { db, type Conditional, type Table } from '@medusa/storage';
import { storedValue } from '../model/changes';
import type { Model } from '../model/model';
import { extraOf, isNew, setSnapshot, typeOf } from '../model/state';
import { ownerOfModel } from '../relations/lookup';
import { hopsOf, type Hop } from '../relations/path';
import type { ModelStore } from '../store';
import { checkModels } from './check-models';
import { wasDeleted } from './relation-change';
import { ownRow, staleModel } from './update';
import { matchAll, matchAny, storedKey, Writing } from './writing';

/** The columns of a link table that hold these models' `key`. */
interface LinkEnd {
  table: Table;
  columns: readonly string[];
  key: readonly string[];
}

/** Only link tables that Medusa made hold nothing but links. Any other may hold data of its own. */
async function linkEndsOf(writing: Writing, model: Model): Promise<LinkEnd[]> {
  const { type, relations } = ownerOfModel(model);
  const { schema } = writing.store.storage;
  const ends: LinkEnd[] = [];
  for (const relation of relations.values()) {
    const found = relation.kind === 'manyMany' ? await schema.table(relation.linkTable!) : undefined;
    if (!found?.columns.every(({ name, managed }) => managed && relation.columns.includes(name))) continue;
    const [near, far] = (await hopsOf(relation, type, (name) => schema.table(name))) as [Hop, Hop];
    const table = await writing.table(found.name, type);
    ends.push({ table, columns: near.to, key: near.from });
    if (far.tableName === type.table) ends.push({ table, columns: far.from, key: far.to });
  }
  return ends;
}

/** Links go before the rows, which a foreign key would otherwise hold on to. A row that `also` spares keeps its links. */
async function deleteLinks(writing: Writing, table: Table, all: readonly Model[], also?: Conditional): Promise<void> {
  const type = typeOf(all[0]!);
  const ends = await linkEndsOf(writing, all[0]!);
  if (ends.length === 0) return;
  const models: Model[] = [];
  for (const model of all) {
    const own = also && db.and(matchAll(type.keyIn(table), storedKey(model, table)), also);
    if (!own || (await writing.has(table, type, own))) models.push(model);
  }
  for (const end of ends) {
    const keys = models.map((model) => end.key.map((name) => storedValue(model, name)));
    for (const where of matchAny(end.columns, keys)) await writing.change(end.table, type, where);
  }
}

/** MariaDB checks a key after each row, and `restrict` may too, so one statement would lose the models' order. */
function needsOrder(writing: Writing, { name, foreignKeys }: Table): boolean {
  const isStrict = writing.store.storage.dialect.name === 'mariadb';
  return foreignKeys.some(
    ({ table, enforced, onDelete }) =>
      enforced && table === name && (onDelete === 'restrict' || (isStrict && onDelete === 'no action')),
  );
}

async function deleteOfOneType(writing: Writing, models: readonly Model[], only?: Conditional): Promise<number> {
  const type = typeOf(models[0]!);
  const table = await writing.table(type.table, type);
  await deleteLinks(writing, table, models, only);
  const also = only ?? db.and();
  const unguarded: unknown[][] = [];
  let count = 0;
  for (const model of models) {
    const guard = type.face.guard?.(model);
    if (!guard) unguarded.push(storedKey(model, table));
    else if (await writing.change(table, type, db.and(ownRow(model, table, guard), also))) count++;
    else throw staleModel(model, table);
  }
  const batches = needsOrder(writing, table) ? unguarded.map((key) => [key]) : [unguarded];
  for (const where of batches.flatMap((keys) => (keys.length > 0 ? matchAny(type.keyIn(table), keys) : []))) {
    count += await writing.change(table, type, db.and(where, also));
  }
  for (const model of models) {
    writing.journal.keepSnapshot(model);
    writing.journal.add(() => (extraOf(model).deleted = false));
    extraOf(model).deleted = true;
    setSnapshot(model, type.blank.in(writing.store.home), undefined);
  }
  return count;
}

/** Deletes rows in the models' order, which foreign keys may depend on. The models become new ones. */
export async function deleteRows(writing: Writing, all: readonly Model[], also?: Conditional): Promise<number> {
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
