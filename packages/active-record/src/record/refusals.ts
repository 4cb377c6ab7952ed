import { inspect } from 'node:util';
import type { Model } from '@medusa/flex-model';
import { changedAttributes, exists, heldRelations, isNew, readAttribute, typeOf } from '@medusa/flex-model/engine';
import { db, InvalidValueError, NotNullViolationError, UniqueViolationError } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { checkColumns } from '../validation/columns';
import { rulesOf } from '../validation/rule-set';
import type { UniqueValidator } from '../validators/database';
import { matchOwnRow, valueAfterSave } from './own-row';
import type { Save } from './save';
import { knownTable } from './stores';

const recordsIn = (save: Save, { table }: UniqueViolationError): ActiveRecord[] =>
  save.records.filter((record) => table === undefined || typeOf(record).table === table);

export function lostGeneratedValue(save: Save, error: unknown): boolean {
  if (save.isWritten || !(error instanceof UniqueViolationError)) return false;
  return recordsIn(save, error).some((record) => error.columns.some((name) => save.wasGenerated(record, name)));
}

/** Asks as the index does, for which no scope hides a row and an empty text is a value. */
async function breaksIndex(save: Save, record: ActiveRecord, columns: readonly string[]): Promise<boolean> {
  const values = await Promise.all(columns.map((name) => valueAfterSave(record, name)));
  if (values.includes(null)) return false;
  if (!save.claim(inspect(['index', values], { maxStringLength: null }), record)) return true;
  const matches = columns.map((name, at) => db.eq(db.key(name), values[at]));
  if (!isNew(record)) matches.push(db.not(await matchOwnRow(record)));
  return exists(save.store, typeOf(record), [{ where: db.and(...matches), resetScope: true }]);
}

/** Another save has taken the value since the rule looked, or a scope hid the row that has it. */
async function explainDuplicate(save: Save, error: UniqueViolationError): Promise<void> {
  const suspects = recordsIn(save, error).flatMap((record) => {
    const changed = changedAttributes(record, knownTable(record)).names;
    const isViolated = (name: string) =>
      error.columns.includes(name) && error.columns.some((it) => changed.includes(it));
    return rulesOf(record)
      .unique.filter(({ attribute }) =>
        error.columns.length > 0 ? isViolated(attribute) : changed.includes(attribute),
      )
      .map(({ validator, attribute }) => ({ record, validator: validator as UniqueValidator, attribute }));
  });
  const [first] = suspects;
  if (first && error.columns.length > 0 && suspects.every(({ record }) => record === first.record)) {
    return first.validator.reportTaken(first.record, first.attribute);
  }
  for (const { record, validator, attribute } of suspects) {
    if (!validator.isEmpty(readAttribute(record, attribute))) await validator.validateAttribute(record, attribute);
  }
  if (error.columns.length === 0 || suspects.some(({ record }) => record.hasErrors())) return;
  for (const { record, validator, attribute } of suspects) {
    if (!record.hasErrors() && (await breaksIndex(save, record, error.columns)))
      validator.reportTaken(record, attribute);
  }
}

/** Turns what the database or a column refused into validation errors. `false` when no input is to blame. */
export async function explainRefusal(save: Save, error: unknown): Promise<boolean> {
  if (save.isWritten || !save.settings.validates) return false;
  if (error instanceof UniqueViolationError) await explainDuplicate(save, error);
  else if (error instanceof InvalidValueError || error instanceof NotNullViolationError) {
    for (const record of save.records) {
      const pending = save.pendingKeysOf(record);
      checkColumns(record, (name) => (save.only?.includes(name) ?? true) && !pending.includes(name));
    }
  } else return false;
  return save.records.some((record) => record.hasErrors());
}

/** Gives each root the messages of the records below it, under the name of the relation that leads to them. */
export function showRelatedErrors(roots: readonly ActiveRecord[], reached: readonly ActiveRecord[]): void {
  const failed = new Map<Model, ActiveRecord>(reached.filter((it) => it.hasErrors()).map((it) => [it, it]));
  for (const root of roots) failed.delete(root);
  const seen = new Set<Model>(roots);
  for (const root of failed.size > 0 ? roots : []) {
    for (const { relation, items } of heldRelations(root)) {
      const below = [...items];
      for (const model of below) {
        if (seen.has(model)) continue;
        seen.add(model);
        root.addErrors({ [relation.name]: Object.values(failed.get(model)?.getErrors() ?? {}).flat() });
        for (const related of heldRelations(model)) for (const item of related.items) below.push(item);
      }
    }
  }
}
