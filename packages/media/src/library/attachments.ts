import { types } from 'node:util';
import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { Model } from '@medusa/flex-model';
import { isNew, keyNamesOf, storedValue, typeOf } from '@medusa/flex-model/engine';
import { db } from '@medusa/storage';
import { MAX_OWNER_KEY_LENGTH, MAX_SLOT_LENGTH } from '../limits';
import { Attachment } from '../models/attachment';
import type { Media } from '../models/media';
import { adopt, type Context } from './context';
import { checkLabel, checkWritable, type MediaRef } from './input';
import { idOf } from './queries';
import { exclusively, selectLatest } from './sql';
import { currentRow } from './tree';

function keyText(value: unknown): string {
  if (types.isDate(value)) return value.toISOString();
  return types.isUint8Array(value) ? Buffer.from(value).toString('hex') : String(value);
}

/** The columns that name one list of one model. */
function listOf(model: Model, slot: string) {
  if (!(model instanceof Model)) {
    throw new InvalidArgumentError(`Items attach to a Flex or ActiveRecord model, got ${describeValue(model)}.`);
  }
  const key = isNew(model) ? [] : keyNamesOf(model).map((name) => storedValue(model, name));
  if (key.length === 0 || key.some((part) => part == null)) {
    throw new InvalidArgumentError(`This ${typeOf(model).label} has no stored key. Save it, or load it with its key.`);
  }
  return {
    owner_table: typeOf(model).table,
    slot: checkLabel('name of the list', slot, MAX_SLOT_LENGTH),
    owner_key: checkLabel(
      "model's key",
      key.length === 1 ? keyText(key[0]) : JSON.stringify(key.map(keyText)),
      MAX_OWNER_KEY_LENGTH,
    ),
  };
}

export async function attach(
  context: Context,
  model: Model,
  slot: string,
  item: MediaRef,
  position?: number,
): Promise<void> {
  const { storage } = context;
  checkWritable(context);
  const list = listOf(model, slot);
  const id = idOf(context, item);
  if (position !== undefined && !(Number.isInteger(position) && position >= 0)) {
    throw new InvalidArgumentError(`position must be a whole number from 0, got ${describeValue(position)}.`);
  }
  await exclusively(storage, async () => {
    await currentRow(storage, id);
    const rows = await selectLatest<{ media_id: number; position: number }>(
      storage,
      'select media_id, "position" from medusa_media_attachment where owner_table = ? and slot = ? and owner_key = ? order by "position"',
      [list.owner_table, list.slot, list.owner_key],
    );
    const stored = new Map(rows.map((row) => [row.media_id, row.position]));
    if (stored.has(id) && position === undefined) return;
    const order = [...stored.keys()].filter((other) => other !== id).toSpliced(position ?? Infinity, 0, id);
    for (const [index, media_id] of order.entries()) {
      const link = { ...list, media_id };
      if (!stored.has(media_id)) await Attachment.build({ ...link, position: index }, { storage }).insert();
      else if (stored.get(media_id) !== index)
        await Attachment.using(storage).updateAll({ position: index }, { where: link });
    }
  });
}

export async function detach(
  context: Context,
  model: Model,
  slot: string,
  items: readonly MediaRef[],
): Promise<number> {
  checkWritable(context);
  const where = {
    ...listOf(model, slot),
    ...(items.length > 0 ? { media_id: items.map((item) => idOf(context, item)) } : {}),
  };
  return exclusively(context.storage, () => Attachment.using(context.storage).deleteAll({ where }));
}

export async function attached(context: Context, models: readonly Model[], slot: string): Promise<Map<Model, Media[]>> {
  const tables = new Map<string, Map<string, Media[]>>();
  const lists = models.map((model) => {
    const { owner_table: table, owner_key: key } = listOf(model, slot);
    const byKey = tables.get(table) ?? tables.set(table, new Map()).get(table)!;
    return [model, byKey.get(key) ?? byKey.set(key, []).get(key)!] as const;
  });
  if (models.length === 0) return new Map();
  const owners = [...tables].map(([table, byKey]) =>
    db.and(db.eq(db.key('owner_table'), table), db.in(db.key('owner_key'), [...byKey.keys()])),
  );
  const links = await Attachment.using(context.storage).findAll({
    with: { item: { joinType: 'INNER JOIN', with: { p3MediaMeta: { together: true } } } },
    where: db.and(db.eq(db.key('slot'), slot), db.or(...owners)),
    order: 'position',
  });
  for (const { owner_table, owner_key, item } of links)
    tables.get(owner_table)?.get(owner_key)?.push(adopt(context, item));
  return new Map(lists.map(([model, items]) => [model, [...items]]));
}
