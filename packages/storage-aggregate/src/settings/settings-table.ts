import { createHash } from 'node:crypto';
import { db, type ColumnDefinition, type Conditional, type Storage, type Table } from '@medusa/storage';
import { StorageFieldError } from '../errors';
import { Statements, withCurrentSchema } from '../rows/statements';
import { LONGEST_NAME } from './values';

const FORMAT = 1;
const PRIMARY_KEY = ['owner', 'key'];

const COLUMNS: readonly ColumnDefinition[] = [
  { name: 'owner', kind: 'text', length: LONGEST_NAME, nullable: false },
  { name: 'key', kind: 'text', length: LONGEST_NAME, nullable: false },
  { name: 'value', kind: 'text', nullable: false },
  // The default of this column is the table's format, so the two are made in one step.
  { name: 'format', kind: 'integer', default: FORMAT, nullable: false },
];

/** One owner's rows in the settings table. Values are JSON text here. A missing table reads as empty. */
export class SettingsTable {
  constructor(
    private readonly storage: Storage,
    private readonly name: string,
    private readonly owner: string,
  ) {}

  async create(): Promise<void> {
    const { schema } = this.storage;
    if (await this.#statements()) return;
    if (!schema.canChange) {
      throw new StorageFieldError(
        'SETTINGS_NOT_PREPARED',
        `This database cannot make the table ${JSON.stringify(this.name)} inside a transaction. ` +
          'Call prepare() on any Settings before the transaction.',
      );
    }
    const creation = { type: 'createTable', table: this.name, columns: COLUMNS, primaryKey: PRIMARY_KEY } as const;
    await schema.change(async () => ((await schema.refresh(this.name)) ? [] : [creation]));
  }

  /** One key, or all. */
  read(key?: string, locking = false): Promise<Map<string, string>> {
    return withCurrentSchema(async () => {
      const sql = await this.#statements();
      if (!sql) return new Map<string, string>();
      const rows = await sql.select(this.#where(key), { locking });
      return new Map(rows.map((row) => [sql.valueIn(row, 'key') as string, sql.valueIn(row, 'value') as string]));
    });
  }

  async write(key: string, value: string): Promise<void> {
    await this.#exclusively((sql) => this.#put(sql, key, value));
  }

  /** Stores what `change` makes of the stored text. Nothing can write the key in between. */
  async update(key: string, change: (stored: string | undefined) => Promise<string>): Promise<string> {
    return this.#exclusively(async (sql) => {
      const value = await change((await this.read(key, true)).get(key));
      await this.#put(sql, key, value);
      return value;
    });
  }

  /** One key, or all. Gives how many there were. */
  async delete(key?: string): Promise<number> {
    return (await this.#statements()) ? this.#exclusively((sql) => sql.delete(this.#where(key))) : 0;
  }

  #put(sql: Statements, key: string, value: string): Promise<void> {
    return sql.insert({ owner: this.owner, key, value }, PRIMARY_KEY);
  }

  /** Runs `work` once, in a transaction, while no other process writes this owner's settings. */
  async #exclusively<T>(work: (sql: Statements) => Promise<T>): Promise<T> {
    const { storage } = this;
    const lock = `settings:${createHash('sha1').update(`${this.name}\0${this.owner}`).digest('hex')}`;
    for (;;) {
      await this.create();
      const outcome = await storage.transaction(async () => {
        await storage.lock(lock);
        const sql = await this.#statements();
        // Another process may have dropped the table, or moved it to a newer format.
        return sql && (await storage.schema.isCurrent([sql.table])) ? { result: await work(sql) } : undefined;
      });
      if (outcome) return outcome.result;
    }
  }

  async #statements(): Promise<Statements | undefined> {
    const table = await this.storage.schema.table(this.name);
    return table && new Statements(this.storage, checkFormat(table));
  }

  #where(key?: string): Conditional {
    const owned = db.eq(db.key('owner'), this.owner);
    return key === undefined ? owned : db.and(owned, db.eq(db.key('key'), key));
  }
}

function checkFormat(table: Table): Table {
  const format = table.column('format')?.defaultValue;
  if (format === FORMAT && COLUMNS.every(({ name }) => table.column(name))) return table;
  const problem =
    typeof format === 'number' && format > FORMAT
      ? `is in format ${format}, and this release reads format ${FORMAT}. Upgrade @medusa/storage-aggregate`
      : 'was not made by Settings. Name another with the table option';
  throw new StorageFieldError(
    'SETTINGS_FORMAT',
    `The table ${JSON.stringify(table.name)} ${problem}. It was left untouched.`,
  );
}
