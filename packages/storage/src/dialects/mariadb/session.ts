import { createHash } from 'node:crypto';
import type { MedusaError } from '@medusa/core-object';
import {
  Session,
  type Cursor,
  type Field,
  type Mode,
  type Result,
  type SessionSettings,
} from '../../connection/session';
import { InvalidValueError, QueryError, SchemaChangeError } from '../../errors';
import { opening } from '../../sql/classify';
import { replacePlaceholders } from '../../sql/scanner';
import { BoundedCache } from '../../support/bounded-cache';
import { sizeOf } from '../inserts';
import { cursorOver } from './cursor';
import { fieldOf, hideLabels, parseIntegers, READ_OPTIONS, type ColumnPacket, type Connection } from './driver';
import { translateMariadbError } from './errors';
import { literal } from './literals';
import { mayCalculate, withExactIntegers, type Driver } from './parameters';

const KEPT_STATEMENTS = 100;
const MAX_VALUES = 65_535;
const LOCK_TIMEOUT_SECONDS = 60;
const NO_SUCH_TABLE = 1146;

const SETTINGS = [
  "time_zone = '+00:00'",
  "sql_mode = 'STRICT_ALL_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION,NO_AUTO_VALUE_ON_ZERO'",
  `lock_wait_timeout = ${LOCK_TIMEOUT_SECONDS}`,
].join(', ');

const COMMITS_IMPLICITLY =
  /^(?:(?:create|drop)(?!\s+(?:or\s+replace\s+)?temporary\s)|alter|rename|truncate|lock|grant|revoke|flush|optimize|repair|(?:analyze|check)\s+table|set\s.*autocommit)\b/s;

export class MariadbSession extends Session<Connection> {
  readonly #prepared = new BoundedCache<string, { calculates: boolean }>(KEPT_STATEMENTS, (_, sql) => {
    if (!this.broken) this.connection.unprepare({ ...READ_OPTIONS, sql });
  });
  readonly #locks = new Set<string>();
  #maxPacket = Infinity;
  #database = '';

  constructor(
    connection: Connection,
    settings: SessionSettings,
    private readonly driver: Driver,
  ) {
    super(connection, settings);
  }

  override async setUp(): Promise<void> {
    if (this.settings.owned) {
      await this.run(`set names utf8mb4, autocommit = 1, ${SETTINGS}`);
      await this.run(
        `set session transaction isolation level read committed${this.settings.readOnly ? ', read only' : ''}`,
      );
    }
    const [[packet, database] = []] = (await this.run('select @@max_allowed_packet, database()')).rows;
    [this.#maxPacket, this.#database] = [Number(packet), String(database)];
  }

  override beforeWrite(sql: string): void {
    if (!this.inTransaction || !COMMITS_IMPLICITLY.test(opening(sql))) return;
    throw new SchemaChangeError(
      `On MariaDB, "${opening(sql).split(/\s/)[0]}" would commit the open transaction. Run it before the transaction begins.`,
    );
  }

  async begin(): Promise<void> {
    if (!this.settings.owned) await this.run('set transaction isolation level read committed');
    await this.run('begin');
  }

  /** A deadlock rolls back the whole transaction. */
  async transactionSurvived(): Promise<boolean> {
    return (await this.run('select @@in_transaction')).rows[0]?.[0] === 1;
  }

  async lock(name: string): Promise<void> {
    // Lock names are short, and shared by all the server's databases.
    const key = `medusa:${createHash('sha256').update(`${this.#database}\0${name}`).digest('base64url')}`;
    if (this.#locks.has(key)) return;
    if ((await this.run('select get_lock(?, ?)', [key, LOCK_TIMEOUT_SECONDS])).rows[0]?.[0] !== 1) {
      throw new QueryError(`Another connection held the lock "${name}" for over ${LOCK_TIMEOUT_SECONDS} seconds.`, {
        retryable: true,
      });
    }
    this.#locks.add(key);
  }

  override async afterWork(): Promise<void> {
    for (const key of this.#locks) await this.run('do release_lock(?)', [key]);
    this.#locks.clear();
  }

  override async probe(quotedTable: string): Promise<readonly Field[] | undefined> {
    // A lock for reading would let a schema change start, and then deadlock with this transaction's first write.
    const sql = `select * from ${quotedTable} limit 0${this.inTransaction && !this.settings.readOnly ? ' for update' : ''}`;
    try {
      return (await this.perform(sql, [], {})).fields;
    } catch (error) {
      return (error as { errno?: number }).errno === NO_SUCH_TABLE ? undefined : this.fail(error, sql);
    }
  }

  async openCursor(sql: string, values: readonly unknown[]): Promise<Cursor> {
    const command = this.connection.query(this.#request(sql, values, false)).on('fields', hideLabels);
    return cursorOver(this.connection, command, () => {
      this.discard('A stream was left before its end');
      this.connection.destroy();
      this.connection.resume();
    });
  }

  protected perform(sql: string, values: readonly unknown[], mode: Mode): Promise<Result> {
    const prepare =
      this.settings.prepare && values.length <= MAX_VALUES && (values.length > 0 || mode.tables !== undefined);
    const request = this.#request(sql, values, prepare);
    if (request.values) {
      let known = this.#prepared.get(request.sql);
      if (!known) this.#prepared.set(request.sql, (known = { calculates: mayCalculate(sql) }));
      if (!mode.typed) request.values = withExactIntegers(request.values, known.calculates, this.driver);
    }
    return new Promise((resolve, reject) => {
      this.connection[prepare ? 'execute' : 'query'](request, (error, result, packets) => {
        // A long statement holds much of the server's memory, and seldom comes again.
        if (prepare && values.length > 10_000) this.#prepared.delete(request.sql);
        if (error) reject(error);
        else resolve(resultOf(result, packets));
      }).on('fields', hideLabels);
    });
  }

  protected translate(error: unknown, sql: string): Promise<MedusaError> {
    return translateMariadbError(error, sql, async (table, index) => {
      const { rows } = await this.run(
        `select column_name from information_schema.statistics
          where table_schema = database() and table_name = ? and index_name = ? order by seq_in_index`,
        [table, index],
      );
      return rows.map(([name]) => name as string);
    });
  }

  #request(given: string, values: readonly unknown[], prepare: boolean): { sql: string; values?: readonly unknown[] } {
    let sql =
      prepare || values.length === 0
        ? given
        : replacePlaceholders(given, 'mariadb', (index) => ` ${literal(values[index])} `);
    if (!this.settings.owned && !/^(?:set|begin|commit|rollback|savepoint|release)\b/.test(opening(sql))) {
      sql = `set statement ${SETTINGS} for ${sql}`;
    }
    this.#checkSize(prepare ? values : [sql]);
    return { ...READ_OPTIONS, sql, values: prepare ? withNulls(values) : undefined };
  }

  /** The server would answer an oversized packet by hanging up. */
  #checkSize(values: readonly unknown[]): void {
    if (sizeOf(values) * 3 < this.#maxPacket) return;
    const bytes = values.reduce(
      (sum: number, value) => sum + (typeof value === 'string' ? Buffer.byteLength(value) - value.length : 0),
      sizeOf(values),
    );
    if (bytes + values.length * 2 + 64 < this.#maxPacket) return;
    throw new InvalidValueError(
      `This statement needs ${bytes} bytes, and the server's max_allowed_packet is ${this.#maxPacket}. Store less in one row, or raise that setting.`,
    );
  }
}

const withNulls = (values: readonly unknown[]): readonly unknown[] =>
  values.includes(undefined) ? values.map((value) => value ?? null) : values;

function resultOf(result: unknown, packets: ColumnPacket[] | undefined): Result {
  if (!Array.isArray(result) || !packets)
    return { rows: [], changes: (result as { affectedRows?: number }).affectedRows ?? 0, fields: [] };
  // A procedure gives a list of results. The first is its answer.
  if (Array.isArray(packets[0])) return resultOf(result[0], packets[0] as ColumnPacket[]);
  return { rows: parseIntegers(result as unknown[][], packets), changes: 0, fields: packets.map(fieldOf) };
}
