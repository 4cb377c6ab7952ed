import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import type { Criteria, Model } from '@medusa/flex-model';
import { matchKeys, modelFrom, queryValue, type ModelStore, type ModelType } from '@medusa/flex-model/engine';
import type { Params } from '@medusa/storage';
import { readTable } from '../record/stores';

/** One key or a list of keys. For a composite key, a flat list of values is one key. */
export async function keysCriteria(store: ModelStore, type: ModelType, keys: unknown): Promise<Criteria> {
  const isComposite = type.keyIn(await readTable(store, type)).length > 1;
  const isMany = Array.isArray(keys) && (!isComposite || keys.every((key) => Array.isArray(key) || isPlainObject(key)));
  return { where: await matchKeys(store, type, isMany ? (keys as unknown[]) : [keys]) };
}

export async function countBySql(store: ModelStore, type: ModelType, sql: string, params?: Params): Promise<number> {
  const value = await queryValue(store, type, sql, params);
  const count = Number(value ?? 0);
  if (!Number.isNaN(count)) return count;
  throw new InvalidArgumentError(`countBySql() needs SQL that gives a number, got ${describeValue(value)}.`);
}

export async function populate(store: ModelStore, type: ModelType, rows: readonly object[], callAfterFind: boolean) {
  const table = await readTable(store, type);
  const records = rows.map((row): Model => {
    if (isPlainObject(row)) return modelFrom(store, type, table, row);
    throw new InvalidArgumentError(`A row is a plain object of columns, got ${describeValue(row)}.`);
  });
  if (callAfterFind) await type.face.afterFind?.(records);
  return records;
}
