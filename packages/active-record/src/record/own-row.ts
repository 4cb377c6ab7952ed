import { MissingKeyError, type Model } from '@medusa/flex-model';
import { findByKey, isNew, matchKeys, storedValue, typeOf, wasLeftOut } from '@medusa/flex-model/engine';
import type { Conditional } from '@medusa/storage';
import { listNames } from '../errors';
import type { Awaitable } from '../model/awaitable';
import { readValue } from '../model/values';
import { castForColumn } from './cast';
import { keyNames, knownTable, storeFor } from './stores';

function rowKey(model: Model): unknown {
  const names = keyNames(model);
  const values = names.map((name) => storedValue(model, name) ?? null);
  if (!values.includes(null)) return values.length === 1 ? values[0] : values;
  throw new MissingKeyError(
    `This ${typeOf(model).label} was read without its key ${listNames(names)}, so its row cannot be found again.`,
  );
}

/** Matches the row of a stored model. */
export const matchOwnRow = (model: Model): Promise<Conditional> =>
  matchKeys(storeFor(model), typeOf(model), [rowKey(model)]);

async function readFromRow(model: Model, name: string): Promise<unknown> {
  const whole = await findByKey(storeFor(model), typeOf(model), rowKey(model), [{ resetScope: true }]);
  return (whole && storedValue(whole, name)) ?? null;
}

/** What the model's row will hold after a save: the attribute in its column's type, the default, or what is there. */
export function valueAfterSave(model: Model, name: string): Awaitable<unknown> {
  if (wasLeftOut(model, name)) return readFromRow(model, name);
  const [value, column] = [readValue(model, name), knownTable(model)?.column(name)];
  if (value === undefined) return (isNew(model) ? column?.defaultValue : storedValue(model, name)) ?? null;
  return column && value !== null ? castForColumn(column, value) : value;
}
