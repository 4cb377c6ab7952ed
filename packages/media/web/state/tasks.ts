import { api, messageOf } from '../api';
import type { Entry } from './listing';

/** What a dialog is open for. */
export type Task = { kind: 'new-folder' } | { kind: 'rename' | 'move' | 'delete'; entries: Entry[] };

export type StartTask = (task: Task) => void;

/** Tries every entry, then reports the ones that failed. */
async function forEach(entries: readonly Entry[], change: (id: number) => Promise<unknown>): Promise<void> {
  const failures: string[] = [];
  for (const { id, title } of entries) {
    await change(id).catch((error: unknown) =>
      failures.push(`${entries.length > 1 ? `${title}: ` : ''}${messageOf(error)}`),
    );
  }
  if (failures.length > 0) throw new Error(failures.slice(0, 3).join('\n') + (failures.length > 3 ? '\n…' : ''));
}

export const moveAll = (entries: readonly Entry[], parent: number | null) =>
  forEach(entries, (id) => api.update(id, { parent }));

export const deleteAll = (entries: readonly Entry[]) => forEach(entries, api.remove);
