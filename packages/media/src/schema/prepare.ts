import { randomBytes } from 'node:crypto';
import { describeValue } from '@medusa/core-object';
import type { SchemaChange, Storage, Table } from '@medusa/storage';
import { MediaFormatError } from '../errors';
import { exclusively, execute, select } from '../library/sql';
import { ATTACHMENTS, CONTENTS, FORMAT, ITEMS, META, SETTINGS, type TableDefinition } from './tables';

export function checkFormat(what: string, found: unknown): void {
  if (String(found) === String(FORMAT)) return;
  const problem = `${what} has the format ${describeValue(found)}, and this release reads format ${FORMAT}`;
  throw new MediaFormatError(`${problem}. Upgrade @medusa/media. Nothing was changed.`);
}

/** Tables that Phundament made are used as they are, so not even an index is added to them. */
export const isOwnTable = (table: Table | undefined): boolean => table?.columns.some(({ managed }) => managed) ?? true;

async function changesFor(storage: Storage, { indexes, ...definition }: TableDefinition): Promise<SchemaChange[]> {
  const { table } = definition;
  const found = await storage.schema.refresh(table);
  const lacking = definition.columns.map(({ name }) => name).filter((name) => found && !found.column(name));
  if (lacking.length > 0) {
    throw new MediaFormatError(`The table ${table} is not a media library's: it lacks ${lacking.join(', ')}.`);
  }
  // Checked each time, since on MariaDB a process can die between making a table and its index.
  const toIndex = isOwnTable(found)
    ? indexes.filter((columns) => !found?.indexes.some((index) => index.columns.join() === columns.join()))
    : [];
  return [
    ...(found ? [] : [{ type: 'createTable' as const, ...definition }]),
    ...toIndex.map((columns) => ({ type: 'addIndex' as const, table, columns })),
  ];
}

async function plan(storage: Storage): Promise<SchemaChange[]> {
  const changes: SchemaChange[] = [];
  for (const table of [SETTINGS, ITEMS, META, CONTENTS, ATTACHMENTS])
    changes.push(...(await changesFor(storage, table)));
  return changes;
}

/** The library's id, once it has one. */
async function readSettings(storage: Storage, locking = ''): Promise<string | undefined> {
  if (!(await storage.schema.table(SETTINGS.table))) return undefined;
  const rows = await select<{ name: string; value: string }>(storage, `select * from medusa_media_setting${locking}`);
  const settings = new Map(rows.map(({ name, value }) => [name, value]));
  if (settings.has('format')) checkFormat("This database's media library", settings.get('format'));
  return settings.get('library');
}

/** Makes what is missing, and gives the random id that marks this library's files. An up-to-date database is only read. */
export async function prepareTables(storage: Storage, readOnly: boolean): Promise<string | undefined> {
  const known = await readSettings(storage);
  const changes = await plan(storage);
  if (readOnly) {
    if (storage.schema.peek(ITEMS.table) && storage.schema.peek(META.table)) return known;
    throw new MediaFormatError('This database holds no media library. Check its address, or add a file first.');
  }
  if (changes.length > 0) await storage.schema.change(() => plan(storage));
  if (known) return known;
  return exclusively(storage, async () => {
    const meanwhile = await readSettings(storage, storage.dialect.forUpdate);
    if (meanwhile) return meanwhile;
    const id = randomBytes(4).toString('hex');
    await execute(storage, `delete from medusa_media_setting where "name" = 'format'`);
    await execute(storage, `insert into medusa_media_setting values ('format', ?), ('library', ?)`, [
      String(FORMAT),
      id,
    ]);
    return id;
  });
}
