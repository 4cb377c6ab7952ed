import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { awaitedKeys, saveModels, typeOf, type ModelStore } from '@medusa/flex-model/engine';
import type { Table } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { validateModel } from '../validation/validate';
import { explainRefusal, lostGeneratedValue, showRelatedErrors } from './refusals';
import { Save, type SaveSettings } from './save';
import { readTable } from './stores';

/** Each attempt follows a generated value that another process took first. */
const MAX_ATTEMPTS = 30;

function hasStrangers(records: readonly ActiveRecord[], table: Table): boolean {
  const known: string[] = [];
  for (const record of records) {
    let position = 0;
    for (const name in record) {
      if (known[position] !== name && !table.column(name)) return true;
      known[position++] = name;
    }
  }
  return false;
}

/** A property that is no column is not stored. It may be a column that a migration has added since the table was read. */
async function noticeNewColumns(store: ModelStore, records: readonly ActiveRecord[]): Promise<void> {
  const type = typeOf(records[0]!);
  const { schema } = store.storage;
  const table = schema.peek(type.table);
  if (!table) await readTable(store, type);
  else if (hasStrangers(records, table)) await schema.isCurrent([table]);
}

/** The engine stops at the first record that fails, and a person wants to hear of them all. */
async function validateRest(save: Save, records: readonly ActiveRecord[]): Promise<void> {
  const reached = new Set(save.records);
  for (const record of records.filter((it) => !reached.has(it))) {
    const pendingKeys = awaitedKeys(record);
    save.enter(record, { isRoot: true, pendingKeys });
    await validateModel(record, { only: save.only, pendingKeys, checksColumns: true });
  }
}

export function checkNames(names: unknown): readonly string[] | undefined {
  if (names === undefined || names === null) return undefined;
  if (Array.isArray(names) && names.every((name) => typeof name === 'string')) return names;
  throw new InvalidArgumentError(`Expected a list of attribute names, got ${describeValue(names)}.`);
}

/** All or nothing. Gives `false` when a rule or a hook says no. */
export async function saveRecords(
  store: ModelStore,
  records: readonly ActiveRecord[],
  settings: SaveSettings,
): Promise<boolean> {
  if (records.length === 0) return true;
  await noticeNewColumns(store, records);
  for (let attempt = 1; ; attempt++) {
    const save = new Save(store, settings);
    let wasSaved = false;
    try {
      wasSaved = await saveModels(store, records, { only: save.only, hooks: save });
      if (wasSaved) return true;
      if (settings.validates) await validateRest(save, records);
    } catch (error) {
      if (attempt < MAX_ATTEMPTS && lostGeneratedValue(save, error)) continue;
      if (!(await explainRefusal(save, error))) throw error;
    } finally {
      save.end(wasSaved);
    }
    if (settings.validates) showRelatedErrors(records, save.records);
    return false;
  }
}
