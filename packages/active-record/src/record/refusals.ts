import type { Model } from '@medusa/flex-model';
import { changedAttributes, heldRelations, readAttribute, typeOf } from '@medusa/flex-model/engine';
import { InvalidValueError, NotNullViolationError, UniqueViolationError } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { checkColumns } from '../validation/columns';
import { rulesOf } from '../validation/rule-set';
import type { UniqueValidator } from '../validators/database';
import type { Save } from './save';
import { knownTable } from './stores';

const recordsIn = (save: Save, { table }: UniqueViolationError): ActiveRecord[] =>
  save.records.filter((record) => table === undefined || typeOf(record).table === table);

export function lostGeneratedValue(save: Save, error: unknown): boolean {
  if (save.isWritten || !(error instanceof UniqueViolationError)) return false;
  return recordsIn(save, error).some((record) => error.columns.some((name) => save.wasGenerated(record, name)));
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
    const value = readAttribute(record, attribute);
    if (!validator.isEmpty(value)) await validator.validateAttribute(record, attribute, value);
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
