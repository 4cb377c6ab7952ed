import type { Column } from '../../api/schema';
import type { Cursor, Mode, Result } from '../../connection/session';
import { effectOf, opening, type Effect } from '../../sql/classify';
import { replacePlaceholders } from '../../sql/scanner';
import { BoundedCache } from '../../support/bounded-cache';
import type { Eventually } from '../../support/eventually';
import { called, hasRoundedInteger, type Labelled, type NodeDatabase, type NodeStatement } from './drivers';
import { isBusy } from './errors';
import { bindIntegers, exactRow, exactSelect, originalLabels, survivesAsObject } from './exact-select';
import { pagedCursor, readsOneTable, steppedCursor } from './node-cursors';
import { packSelect, type PackedSelect } from './packed-select';
import { KEPT_STATEMENTS, SqliteSession } from './session';
import { isKeepable, isSelect, singleStatement } from './statements';

function resultOf(rows: unknown[][], labels: readonly string[], changes = 0): Result {
  return { rows, changes, fields: labels.map((name) => ({ name })) };
}

export class NodeSqliteSession extends SqliteSession<NodeDatabase> {
  readonly #finalizing = new Set<Promise<unknown>>();
  readonly #prepared = new BoundedCache<string, NodeStatement>(KEPT_STATEMENTS, (statement) => {
    const done: Promise<unknown> = called((callback) => statement.finalize(callback)).then(() =>
      this.#finalizing.delete(done),
    );
    this.#finalizing.add(done);
  });
  readonly #labels = new BoundedCache<string, { version: unknown; labels: string[] }>(KEPT_STATEMENTS);
  /** `null` for a select that has to run as it is. */
  readonly #packed = new BoundedCache<string, PackedSelect | null>(KEPT_STATEMENTS);

  #changedSchema = false;

  override async tearDown(): Promise<void> {
    this.#prepared.clear();
    await Promise.all(this.#finalizing);
  }

  override beforeWrite(sql: string, effect: Effect): Eventually<void> {
    // The schema version covers neither temporary tables nor a change that is then rolled back.
    if (effect === 'schema') {
      this.#changedSchema = true;
      this.#labels.clear();
    }
    return super.beforeWrite(sql, effect);
  }

  override async afterWork(succeeded: boolean): Promise<void> {
    if (this.#changedSchema) this.#labels.clear();
    this.#changedSchema = false;
    await super.afterWork(succeeded);
  }

  /** The driver does not say, but `begin` fails inside a transaction. */
  async transactionSurvived(): Promise<boolean> {
    const began = await this.#all('begin').then(Boolean, () => false);
    if (began) await this.#all('rollback');
    return !began;
  }

  /** Catalog queries have plain labels and small numbers. */
  override async records<T>(sql: string, values: readonly unknown[]): Promise<T[]> {
    const read = (): Promise<Labelled[]> => this.patiently(() => this.#all(sql, [...values]));
    return (await this.observe(sql, values, read).catch((error) => this.fail(error, sql))) as T[];
  }

  unguarded(work: () => Promise<void>): Promise<void> {
    return work();
  }

  protected async attempt(text: string, given: readonly unknown[], mode: Mode): Promise<Result> {
    const original = singleStatement(text);
    const [sql, values] = bindIntegers(original, given, mode.typed);
    const packed = mode.columns && (await this.#readPacked(sql, values, mode.columns));
    if (packed) return packed;
    const isRead = effectOf(sql, 'sqlite') === 'read';
    if (!mode.named && !mode.width && /^(?:insert|update|delete|replace|with)\b/.test(opening(sql)) && !isRead) {
      // `run` stops at the first row, before SQLite has counted the changes.
      if (!/\breturning\b/i.test(sql)) return resultOf([], [], await this.#run(sql, values));
    }
    // Without a known width, a row's object could have lost a column unnoticed.
    let labels = mode.named || !mode.width ? await this.#describe(original) : undefined;
    if (!labels || survivesAsObject(labels)) {
      const objects = await this.#all(sql, values);
      const rows = objects.map((row) => (mode.width && !isRead ? exactRow(row) : Object.values(row)));
      const width = labels?.length ?? mode.width;
      const intact = !hasRoundedInteger(rows) && (!rows[0] || width === undefined || rows[0].length === width);
      const keys = Object.keys(objects[0] ?? {});
      if (!intact || !survivesAsObject(keys)) labels = await this.#describe(original);
      if (!labels || (intact && survivesAsObject(labels))) {
        return resultOf(rows, mode.named ? (labels && !rows[0] ? labels : keys) : [], isRead ? 0 : rows.length);
      }
    }
    return resultOf((await this.#all(exactSelect(sql, labels.length), values)).map(exactRow), labels);
  }

  protected async startCursor(text: string, given: readonly unknown[]): Promise<Cursor> {
    const original = singleStatement(text);
    const labels = await this.#describe(original);
    if (!labels) {
      const whole = [await this.attempt(text, given, { named: true })];
      return { next: async () => whole.pop(), close: async () => undefined };
    }
    const [sql, values] = bindIntegers(original, given);
    const exact = exactSelect(sql, labels.length);
    const fields = labels.map((name) => ({ name }));
    return readsOneTable(original)
      ? pagedCursor((...statement) => this.#temporary(...statement), exact, values, fields)
      : steppedCursor(await this.#prepare(exact), values, fields);
  }

  /** Gives `undefined` when the select has to run as it is, now and from then on. */
  async #readPacked(
    sql: string,
    values: unknown[],
    columns: readonly (Column | undefined)[],
  ): Promise<Result | undefined> {
    let select = this.#packed.get(sql);
    if (select === undefined && isKeepable(sql)) {
      this.#packed.set(sql, (select = isSelect(sql) ? packSelect(sql, columns) : null));
    }
    if (!select) return undefined;
    try {
      const result = select.unpack(await this.#all(select.sql, values));
      if (result && !hasRoundedInteger(result.rows)) return result;
    } catch (error) {
      // Only the wrapping may be at fault, as with more columns than a function takes.
      if ((error as { code?: string }).code !== 'SQLITE_ERROR') throw error;
    }
    this.#packed.set(sql, null);
    return undefined;
  }

  /** A select's labels, in order. The driver does not tell them, but a temporary view does. */
  async #describe(sql: string): Promise<string[] | undefined> {
    if (!isSelect(sql)) return undefined;
    const version = await this.schemaVersion();
    const known = this.#labels.get(sql);
    if (known && known.version === version) return known.labels;
    try {
      await this.#temporary(`create temp view "#labels" as ${replacePlaceholders(sql, 'sqlite', () => 'null')}`);
      const columns = await this.#all('pragma temp.table_info("#labels")');
      const labels = originalLabels(columns.map((column) => column.name as string));
      if (isKeepable(sql)) this.#labels.set(sql, { version, labels });
      return labels;
    } catch (error) {
      if (isBusy(error)) throw error;
      // The statement itself will now say what is wrong with it.
      return undefined;
    } finally {
      await this.#temporary('drop view if exists temp."#labels"');
    }
  }

  /** Runs a statement on a temporary object, which `query_only` would refuse too. */
  async #temporary(sql: string, values?: unknown[]): Promise<Labelled[]> {
    if (!this.settings.readOnly) return this.#all(sql, values);
    await this.#all('pragma query_only = off');
    return this.#all(sql, values).finally(() => this.#all('pragma query_only = on'));
  }

  #all(sql: string, values: unknown[] = []): Promise<Labelled[]> {
    return this.#use(sql, (statement) => called((done) => statement.all(values, done)));
  }

  #run(sql: string, values: unknown[]): Promise<number> {
    return this.#use(sql, (statement) =>
      called((done) =>
        statement.run(values, function (error) {
          done(error, this.changes);
        }),
      ),
    );
  }

  async #use<T>(sql: string, work: (statement: NodeStatement) => Promise<T>): Promise<T> {
    const kept = this.#prepared.get(sql);
    const statement = kept ?? (await this.#prepare(sql));
    // A kept statement would stop the application from closing its own knex.
    let keep = kept !== undefined || (this.settings.owned && isKeepable(sql));
    try {
      return await work(statement);
    } catch (error) {
      // A failed statement is left running until it is finalized.
      keep = false;
      throw error;
    } finally {
      if (keep && !kept) this.#prepared.set(sql, statement);
      else if (!keep && !kept) await called((done) => statement.finalize(done));
      else if (!keep) {
        this.#prepared.delete(sql);
        await Promise.all(this.#finalizing);
      }
    }
  }

  async #prepare(sql: string): Promise<NodeStatement> {
    let statement: NodeStatement | undefined;
    await called((done) => (statement = this.connection.prepare(sql, done)));
    return statement as NodeStatement;
  }
}
