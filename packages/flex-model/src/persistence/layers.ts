import type { Model } from '../model/model';
import type { Write } from './capture';
import type { KeyEdge } from './graph';

export interface Order {
  /** Each layer needs keys only from the layers before it. */
  readonly layers: readonly (readonly Write[])[];
  /** Foreign keys that close a cycle, and are written after all the layers. */
  readonly deferred: ReadonlyMap<Write, readonly KeyEdge[]>;
}

export function orderWrites(writes: readonly Write[], canWait: (write: Write, edge: KeyEdge) => boolean): Order {
  const deferred = new Map<Write, KeyEdge[]>();
  if (writes.every(({ edges }) => edges.length === 0)) return { layers: [writes], deferred };

  const byModel = new Map<Model, Write>(writes.map((write) => [write.model, write]));
  const waiting = new Map<Write, KeyEdge[]>();
  const children = new Map<Model, Write[]>();
  for (const write of writes) {
    const edges = write.edges.filter(({ parent }) => byModel.get(parent)?.isInsert);
    if (edges.length > 0) waiting.set(write, edges);
    for (const { parent } of edges) {
      if (!children.has(parent)) children.set(parent, []);
      children.get(parent)!.push(write);
    }
  }

  /** Whether that was the last thing that `write` waited for. */
  const release = (write: Write, isDone: (edge: KeyEdge) => boolean): boolean => {
    const left = waiting.get(write)?.filter((edge) => !isDone(edge));
    if (left?.length) waiting.set(write, left);
    return left?.length === 0 && waiting.delete(write);
  };

  /** Follows parents until one comes round again, and lets a key on that cycle wait. */
  const breakCycle = (start: Write): Write[] => {
    const trail = new Set<Write>();
    let next = start;
    for (; !trail.has(next); next = byModel.get(waiting.get(next)![0]!.parent)!) trail.add(next);
    const cycle = [...trail].slice([...trail].indexOf(next));
    const write = cycle.find((it) => canWait(it, waiting.get(it)![0]!)) ?? next;
    const edge = waiting.get(write)![0]!;
    deferred.set(write, [...(deferred.get(write) ?? []), edge]);
    return release(write, (it) => it === edge) ? [write] : [];
  };

  const layers: Write[][] = [];
  let layer = writes.filter((write) => !waiting.has(write));
  for (let blocked = 0; layer.length > 0 || waiting.size > 0;) {
    if (layer.length === 0) {
      while (!waiting.has(writes[blocked]!)) blocked++;
      layer = breakCycle(writes[blocked]!);
      continue;
    }
    layers.push(layer);
    layer = layer.flatMap(({ model }) =>
      (children.get(model) ?? []).filter((child) => release(child, ({ parent }) => parent === model)),
    );
  }
  return { layers, deferred };
}
