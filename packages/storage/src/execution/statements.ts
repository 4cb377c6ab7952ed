import { InvalidArgumentError } from '@medusa/core-object';
import type { Column, Table } from '../api/schema';
import type { RawRow, Statement } from '../api/storage';
import type { Field, Mode, Result, Session } from '../connection/session';
import type { Backend, Insertion } from '../dialects/backend';
import { QueryError, StaleSchemaError } from '../errors';
import type { SchemaCache } from '../schema/cache';
import { detailsOf } from '../schema/column';
import { BoundedCache } from '../support/bounded-cache';
import { andThen, orElse, type Eventually } from '../support/eventually';
import { runAhead } from '../support/run-ahead';
import type { Level } from '../transactions/level';

type Expects = NonNullable<Statement['expects']>;

function expectUnchanged(changed: Table | undefined): void {
  if (changed) throw new StaleSchemaError(changed.name);
}

/** Runs the statements that other packages compile, and notices when their tables have changed. */
export class Statements {
  /** Results that a server describes differently from their tables (after a sort, say), though nothing has changed. */
  readonly #accepted = new BoundedCache<string, string>(500);

  constructor(
    private readonly backend: Backend,
    private readonly cache: SchemaCache,
  ) {}

  read(
    session: Session,
    level: Level | undefined,
    { sql, expects }: Statement,
    values: readonly unknown[],
    named: boolean,
  ): Eventually<Result> {
    if (!expects) return session.run(sql, values, { named });
    const { tables, columns } = expects;
    const verified = this.cache.areVerified(level, tables);
    // On PostgreSQL, a prepared statement whose table has changed would abort the transaction.
    const mode: Mode = {
      named,
      width: columns?.length,
      columns: named ? undefined : columns,
      tables: verified || !level ? tables : undefined,
    };
    if (verified) return session.run(sql, values, mode);
    const result = orElse(
      () => session.run(sql, values, mode),
      (error) => this.#explain(session, level, tables, error),
    );
    return andThen(result, (found) => {
      const changed = session.schemaVersion
        ? this.cache.findChanged(session, level, tables, found.schemaVersion)
        : this.#compare(session, level, sql, expects, found.fields);
      return changed === undefined ? found : andThen(changed, (table) => (expectUnchanged(table), found));
    });
  }

  async write(
    session: Session,
    level: Level | undefined,
    { sql, expects }: Statement,
    values: readonly unknown[],
  ): Promise<number> {
    const tables = expects?.tables ?? [];
    await session.beforeWrite(sql, 'write');
    if (tables.length > 0) expectUnchanged(await this.cache.findChanged(session, level, tables));
    try {
      return (await session.run(sql, values, { tables: expects?.tables })).changes;
    } catch (error) {
      return this.#explain(session, level, tables, error);
    }
  }

  async insert(session: Session, level: Level | undefined, insertion: Insertion): Promise<RawRow[]> {
    checkRows(insertion);
    if (!hasConflictKey(insertion)) {
      // Another process may have added the index, which no result would show.
      expectUnchanged(await this.cache.reload(session, level, [insertion.table]));
      const key = insertion.onConflict?.key.map((column) => column.name).join(', ');
      throw new InvalidArgumentError(
        `The conflict key (${key}) must be the primary key or a unique index of "${insertion.table.name}", and be among the inserted columns.`,
      );
    }
    const { table, columns, returning = [] } = insertion;
    const mode: Mode = {
      tables: [table],
      width: returning.length,
      typed: columns.every((column) => column.kind !== 'other'),
    };
    await session.beforeWrite('', 'write');
    expectUnchanged(await this.cache.findChanged(session, level, [table]));
    const countedKeys = await this.backend.countsKeys?.(session, insertion);
    const asked = countedKeys ? { ...insertion, returning: [] } : insertion;
    if (countedKeys) mode.width = 0;
    const returned: RawRow[] = [];
    await runAhead(this.backend.insert(asked, session), async ({ sql, values, count }) => {
      const { rows, changes } = await session.run(sql, values, mode);
      if (count === undefined || returning.length === 0) return;
      const stored = countedKeys ? changes : rows.length;
      if (stored !== count) {
        throw new QueryError(
          `"${table.name}" stored ${stored} of ${count} rows. A trigger or a conflict rule skipped the rest.`,
        );
      }
      for (const row of rows) returned.push(row);
    });
    return countedKeys ? countedKeys() : returned;
  }

  #compare(
    session: Session,
    level: Level | undefined,
    sql: string,
    expects: Expects,
    fields: readonly Field[],
  ): Eventually<Table | undefined> {
    const { tables, columns = [] } = expects;
    const current = tables.every((table) => this.cache.peek(table.name, level) === table);
    if (!current || (columns.length > 0 && !describes(fields, columns))) {
      const description = fields.map((field) => field.signature).join('\n');
      if (!current || this.#accepted.get(sql) !== description) {
        return this.cache.reload(session, level, tables).then((changed) => {
          if (!changed) this.#accepted.set(sql, description);
          return changed;
        });
      }
    }
    // A result says nothing of the columns that it leaves out, and a condition may have relied on their kinds.
    const unseen = tables.filter((table) => !covers(columns, table) && table.columns.some((column) => column.managed));
    return unseen.length > 0 ? this.cache.findChanged(session, level, unseen) : undefined;
  }

  async #explain(session: Session, level: Level | undefined, tables: readonly Table[], cause: unknown): Promise<never> {
    if (!(cause instanceof QueryError) || cause.retryable || this.cache.areVerified(level, tables)) throw cause;
    const changed = await this.cache.reload(session, level, tables).catch((error: unknown) => {
      if (!(error instanceof QueryError)) throw error;
      // The failure has aborted the transaction, so the tables are read afresh after it.
      for (const table of tables) this.cache.set(table.name, undefined, undefined);
    });
    throw changed ? new StaleSchemaError(changed.name, { cause }) : cause;
  }
}

function describes(fields: readonly Field[], columns: readonly (Column | undefined)[]): boolean {
  return (
    fields.length === columns.length &&
    columns.every((column, index) => !column || detailsOf(column).spec.signature === fields[index]?.signature)
  );
}

function covers(selected: readonly (Column | undefined)[], { columns }: Table): boolean {
  const start = selected.indexOf(columns[0]);
  return columns.every((column, index) => selected[start + index] === column);
}

function checkRows({ table, columns, rows }: Insertion): void {
  const uneven = rows.findIndex((row) => row.length !== columns.length);
  if (uneven >= 0) {
    throw new InvalidArgumentError(
      `Row ${uneven} for "${table.name}" has ${rows[uneven]?.length} values for ${columns.length} columns.`,
    );
  }
}

function hasConflictKey({ table, columns, onConflict }: Insertion): boolean {
  if (!onConflict) return true;
  const key = onConflict.key.map((column) => column.name);
  const keys = [table.primaryKey, ...table.indexes.filter((index) => index.unique).map((index) => index.columns)];
  const isKey = keys.some((names) => names.length === key.length && names.every((name) => key.includes(name)));
  return key.length > 0 && isKey && onConflict.key.every((column) => columns.includes(column));
}
