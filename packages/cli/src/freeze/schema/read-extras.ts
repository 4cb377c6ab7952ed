import type { Storage } from '@medusa/storage';
import { findExtras, type Extra } from '@medusa/storage/engine';
import { list } from '../../output/words';

const WORDS: Record<Extra['kind'], string> = {
  view: 'these views',
  trigger: 'these triggers',
  routine: 'these functions and procedures',
  'partial or expression index': 'these partial or expression indexes',
  check: 'the check constraints of',
  'on update rule': 'the "on update" rules of the foreign keys of',
  'deferrable key': 'the deferral of the constraints of',
  'virtual table': 'the modules of these virtual tables',
};

/** One sentence for each kind of thing that the database has, and no generated migration makes. */
export async function describeExtras(storage: Storage, tables: readonly string[]): Promise<string[]> {
  // What belongs to a table that is left out is not missed. A trigger may belong to a view.
  const extras = (await findExtras(storage)).filter(
    ({ kind, table }) => kind === 'trigger' || table === null || tables.includes(table),
  );
  return Object.entries(WORDS).flatMap(([kind, words]) => {
    const names = extras.filter((extra) => extra.kind === kind).map(({ name }) => name);
    return names.length > 0 ? `No generated migration carries ${words}: ${list(names)}` : [];
  });
}
