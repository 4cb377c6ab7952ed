import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { UnknownFieldError } from '@medusa/flex-model';
import {
  adoptRow,
  deleteModels,
  findByKey,
  isNew,
  readAttribute,
  typeOf,
  writeAttribute,
} from '@medusa/flex-model/engine';
import type { ActiveRecord } from '../active-record';
import { softDeleteOf } from '../behaviors/soft-delete';
import { RecordStateError, SaveRefusedError, ValidationError } from '../errors';
import { storedKey } from './keys';
import { checkNames, saveRecords } from './save-records';
import { readTable, storeFor } from './stores';

export function requireStored(record: ActiveRecord, call: string): void {
  if (!isNew(record)) return;
  throw new RecordStateError(
    `${call}() needs a stored record, and this ${record.constructor.name} is new. Save it first.`,
  );
}

export function requireNew(record: ActiveRecord): void {
  if (isNew(record)) return;
  throw new RecordStateError(`This ${record.constructor.name} is already stored. Use save() or update().`);
}

export function saveRecord(record: ActiveRecord, validates: boolean, attributes: unknown): Promise<boolean> {
  if (typeof validates !== 'boolean') {
    throw new InvalidArgumentError(
      `save() takes true or false, then a list of names, got ${describeValue(validates)}.`,
    );
  }
  return saveRecords(storeFor(record), [record], { validates, only: checkNames(attributes) });
}

export function refusalOf(record: ActiveRecord): Error {
  const { name } = record.constructor;
  return record.hasErrors() ? new ValidationError(name, record.getErrors()) : new SaveRefusedError(name);
}

/** Writes with no rule and no hook. Values given here are taken back if the write fails. */
export async function saveAttributes(record: ActiveRecord, attributes: unknown): Promise<boolean> {
  requireStored(record, 'saveAttributes');
  const values = isPlainObject(attributes) ? attributes : {};
  const only = isPlainObject(attributes) ? Object.keys(values) : (checkNames(attributes) ?? []);
  const [store, type] = [storeFor(record), typeOf(record)];
  let table = await readTable(store, type);
  if (only.some((name) => !table.column(name))) table = await readTable(store, type, true);
  const stray = only.find((name) => !table.column(name));
  if (stray !== undefined) {
    const known = table.columns.map(({ name }) => name);
    throw new UnknownFieldError(table.name, stray, known, type.face.wayOut);
  }
  return saveRecords(store, [record], { validates: false, only, isQuiet: true, values });
}

export async function deleteRecord(record: ActiveRecord): Promise<boolean> {
  requireStored(record, 'delete');
  const soft = softDeleteOf(record);
  return soft ? soft._delete(record) : Boolean(await deleteModels(storeFor(record), [record]));
}

export async function refreshRecord(record: ActiveRecord): Promise<boolean> {
  if (isNew(record)) return false;
  const fresh = await findByKey(storeFor(record), typeOf(record), storedKey(record), [{ resetScope: true }]);
  if (fresh) adoptRow(record, fresh);
  return fresh !== null;
}

export async function loadDefaultValues(record: ActiveRecord): Promise<void> {
  for (const column of (await readTable(storeFor(record), typeOf(record))).columns) {
    const { name, defaultValue: value, decode } = column;
    if (value === undefined || !isNew(record) || readAttribute(record, name) !== undefined) continue;
    // Decoding gives each record an object of its own.
    const isShared = typeof value === 'object' && value !== null && decode;
    writeAttribute(record, name, isShared ? decode(column.encode(value)) : value);
  }
}
