import { db } from '@medusa/storage';
import { groupBy } from '@medusa/storage/engine';
import { storedValue } from '../model/changes';
import type { Hop } from '../relations/path';
import type { Write } from './capture';
import { deleteRows } from './delete';
import type { Graph, KeyEdge, Removal } from './graph';
import { insertModels } from './insert';
import { orderWrites } from './layers';
import { addLinks, referencedValues, removeLinks } from './links';
import { settle } from './relation-change';
import { rememberWritten, updateModel } from './update';
import { matchAll, matchAny, storedKey, type Assignment, type Writing } from './writing';

/** Touches only rows that still belong to the owner: someone else may have moved a child since it was read. */
async function remove(writing: Writing, { change, models }: Removal): Promise<void> {
  const { owner, related, hops } = change;
  const [{ from, to }] = hops as [Hop];
  const ofOwner =
    hops.length > 1
      ? db.and()
      : matchAll(
          to,
          from.map((name) => storedValue(owner, name) ?? null),
        );
  if (related.relation.deletesRemoved) return void (await deleteRows(writing, models, ofOwner));
  if (hops.length > 1) return;

  const type = related.relation.target;
  const table = await writing.table(type.table, type);
  const nulls = to.map((name): Assignment => [writing.column(table, name, type), null]);
  const keys = models.map((model) => storedKey(model, table));
  for (const where of matchAny(type.keyIn(table), keys))
    await writing.change(table, type, db.and(where, ofOwner), nulls);
  for (const model of models) {
    for (const name of to) writing.journal.setAttribute(model, name, null);
    rememberWritten(writing, model, nulls);
  }
}

function setKey(writing: Writing, write: Write, { columns }: KeyEdge, values: readonly unknown[]): void {
  columns.forEach((name, index) => {
    writing.journal.setAttribute(write.model, name, values[index]);
    write.values[write.names.indexOf(name)] = values[index];
  });
}

/** Writes a graph inside its transaction: removals, then rows with parents before children, then links. */
export async function writeGraph(writing: Writing, graph: Graph, writes: readonly Write[]): Promise<void> {
  const { changes } = graph;
  const linking = changes.filter(({ hops }) => hops.length > 1);
  for (const change of linking) if (change.removed.length > 0) await removeLinks(writing, change);
  for (const removal of graph.removals) await remove(writing, removal);

  const { schema } = writing.store.storage;
  const canWait = ({ type }: Write, { columns }: KeyEdge) =>
    columns.every((name) => schema.peek(type.table)?.column(name)?.nullable);
  const { layers, deferred } = orderWrites(writes, canWait);
  for (const layer of layers) {
    for (const write of layer) {
      for (const edge of write.edges) {
        const waits = deferred.get(write)?.includes(edge) && canWait(write, edge);
        setKey(
          writing,
          write,
          edge,
          waits ? edge.columns.map(() => null) : referencedValues(edge.parent, edge.referenced),
        );
      }
      // Updates go first: one may free a unique value that a new row takes.
      if (!write.isInsert) await updateModel(writing, write.model, write);
    }
    const inserts = layer.filter(({ isInsert }) => isInsert);
    for (const [type, group] of groupBy(inserts, (it) => it.type)) await insertModels(writing, type, group);
  }
  for (const [write, edges] of deferred) {
    const values = edges.map((edge) => referencedValues(edge.parent, edge.referenced));
    edges.forEach((edge, index) => setKey(writing, write, edge, values[index]!));
    await updateModel(
      writing,
      write.model,
      { names: edges.flatMap(({ columns }) => columns), values: values.flat() },
      true,
    );
  }

  const adding = linking.filter(({ added }) => added.length > 0);
  for (const group of groupBy(adding, ({ hops }) => hops).values()) await addLinks(writing, group);
  for (const change of changes) settle(change, writing.journal);
}
