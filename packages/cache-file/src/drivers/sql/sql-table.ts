import type { Column, ColumnDefinition, Conditional, Storage, Table } from '@medusa/storage';
import { unknownFormat } from '../../errors';
import { storagePeer } from './sql-peer';

const FORMAT = 1;

// The data comes last, so that SQLite reads the other columns without passing through it.
const COLUMNS = [
  { name: 'id', kind: 'text', length: 64 },
  { name: 'format', kind: 'integer', default: FORMAT },
  { name: 'scope', kind: 'text', length: 200 },
  { name: 'class', kind: 'text', length: 100 },
  { name: 'modified', kind: 'integer' },
  { name: 'ttl', kind: 'integer' },
  { name: 'size', kind: 'integer' },
  { name: 'md5', kind: 'binary' },
  { name: 'key', kind: 'text' },
  { name: 'data', kind: 'binary' },
] as const satisfies readonly ColumnDefinition[];

export interface CacheRow {
  id: string;
  scope: string;
  class: string;
  modified: number;
  ttl: number;
  size: number;
  md5: Buffer;
  key: string;
  data: Buffer;
}

/** The cache's table. Only `save` and `create` make it: until then it reads as empty. */
export class CacheTable {
  readonly where: string;

  constructor(
    readonly storage: Storage,
    private readonly name: string,
  ) {
    storage.dialect.checkName(name);
    this.where = `in the table ${JSON.stringify(name)}`;
  }

  async create(): Promise<Table> {
    const { schema } = this.storage;
    const table = this.name;
    if (!(await schema.table(table))) {
      const columns = COLUMNS.map((column) => ({ ...column, nullable: false }));
      await schema.change(async () =>
        (await schema.refresh(table))
          ? []
          : [
              { type: 'createTable', table, columns, primaryKey: ['id'] },
              { type: 'addIndex', table, columns: ['class', 'scope'] },
            ],
      );
    }
    return this.#checked((await schema.table(table)) as Table);
  }

  async refresh(): Promise<void> {
    await this.storage.schema.refresh(this.name);
  }

  /** With a `limit`, in the order of `id`. */
  async select<Name extends keyof CacheRow>(
    names: readonly Name[],
    where: Conditional,
    limit?: number,
  ): Promise<Pick<CacheRow, Name>[]> {
    return this.#ifPresent([], async (table) => {
      const { dialect } = this.storage;
      const columns = names.map((name) => table.column(name) as Column);
      const list = columns.map((column, position) => dialect.selectColumn(table.quotedName, column, position));
      const { sql: condition, bindings } = this.#compile(table, where);
      const page = limit ? ` order by ${dialect.quote('id')}${dialect.limit(limit, undefined, bindings)}` : '';
      const sql = `select ${list.join(', ')} from ${table.quotedName} where ${condition}${page}`;
      const rows = await this.storage.read({ sql, expects: { tables: [table], columns } }, bindings.values);
      const decode = (row: unknown[]): unknown =>
        Object.fromEntries(columns.map(({ name, decode }, index) => [name, decode ? decode(row[index]) : row[index]]));
      return rows.map(decode) as Pick<CacheRow, Name>[];
    });
  }

  async delete(where: Conditional): Promise<number> {
    return this.#ifPresent(0, (table) => {
      const { sql: condition, bindings } = this.#compile(table, where);
      const sql = `delete from ${table.quotedName} where ${condition}`;
      return this.storage.write({ sql, expects: { tables: [table] } }, bindings.values);
    });
  }

  async save(row: CacheRow): Promise<void> {
    await this.#again(async () => {
      const table = await this.create();
      const columns = Object.keys(row).map((name) => table.column(name) as Column);
      const values = columns.map((column) => column.encode(row[column.name as keyof CacheRow]));
      const key = table.column('id') as Column;
      const onConflict = { key: [key], update: columns.filter((column) => column !== key) };
      await this.storage.insert(table, columns, [values], { onConflict });
    });
  }

  #checked(table: Table): Table {
    const format = table.column('format')?.defaultValue;
    if (format === FORMAT && COLUMNS.every(({ name }) => table.column(name))) return table;
    throw unknownFormat(this.where, typeof format === 'number' && format !== FORMAT ? String(format) : 'unknown');
  }

  #compile(table: Table, where: Conditional) {
    const { Bindings, compileConditional } = storagePeer();
    const { dialect } = this.storage;
    const bindings = new Bindings(dialect);
    const resolve = ({ name }: { name: string }) => ({ sql: dialect.quote(name), column: table.column(name) });
    return { sql: compileConditional(where, { dialect, bindings, resolve }), bindings };
  }

  async #ifPresent<T>(otherwise: T, work: (table: Table) => Promise<T>): Promise<T> {
    return this.#again(async () => {
      const table = await this.storage.schema.table(this.name);
      return table ? work(this.#checked(table)) : otherwise;
    });
  }

  /** Dropping the table is a fair way to empty a cache, so work is tried once more when that has happened. */
  async #again<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof storagePeer().StaleSchemaError)) throw error;
      return work();
    }
  }
}
