import { BATCH_ROWS, type Cursor, type Field, type Mode, type Result } from '../../connection/session';
import { BoundedCache } from '../../support/bounded-cache';
import { toInteger } from '../../values/numbers';
import { prepareCollected, type CollectedSelect } from './collected-select';
import { hasRoundedInteger, type BetterDatabase, type BetterStatement } from './drivers';
import { isBusy } from './errors';
import { KEPT_STATEMENTS, SqliteSession } from './session';
import { isKeepable, isSelect } from './statements';

interface Prepared {
  statement: BetterStatement;
  // The driver's getters for these are slow.
  reader: boolean;
  repeatable: boolean;
}

const NO_FIELDS: Field[] = [];
/** The driver reads arguments faster than an array's items, but they must fit on the stack. */
const MAX_SPREAD = 4096;

export class BetterSqliteSession extends SqliteSession<BetterDatabase> {
  readonly #prepared = new BoundedCache<string, Prepared>(KEPT_STATEMENTS);
  /** With no `select`, the SQL has to run as it is. */
  readonly #collected = new BoundedCache<string, { width: number; select?: CollectedSelect }>(KEPT_STATEMENTS);

  async transactionSurvived(): Promise<boolean> {
    return this.connection.inTransaction;
  }

  async unguarded(work: () => Promise<void>): Promise<void> {
    this.connection.unsafeMode(true);
    await work().finally(() => this.connection.unsafeMode(false));
  }

  protected attempt(sql: string, values: readonly unknown[], mode: Mode): Result {
    const bound = mode.typed ? values : values.map(asInteger);
    const collected = mode.columns && this.#collectedSelect(sql, mode.columns.length)?.(bound);
    if (collected && !hasRoundedInteger(collected.rows)) return collected;
    const { statement, reader, repeatable } = this.#prepared.get(sql) ?? this.#prepare(sql);
    if (!reader) {
      const { changes } = bound.length <= MAX_SPREAD ? statement.run(...bound) : statement.run(bound);
      return { rows: [], changes, fields: NO_FIELDS };
    }
    // Reading every integer as a bigint is slow, so a select is run that way only when it has to be.
    let rows = repeatable && !collected ? statement.all(bound) : undefined;
    if (!rows || hasRoundedInteger(rows)) {
      try {
        rows = statement.safeIntegers(true).all(bound).map(narrowIntegers);
      } finally {
        statement.safeIntegers(false);
      }
    }
    return { rows, changes: repeatable ? 0 : rows.length, fields: mode.named ? statement.columns() : NO_FIELDS };
  }

  protected async startCursor(sql: string, values: readonly unknown[]): Promise<Cursor> {
    const statement = this.connection.prepare(sql);
    const iterator = statement.reader ? statement.raw().safeIntegers(true).iterate(values.map(asInteger)) : undefined;
    if (!iterator) statement.run(values.map(asInteger));
    let step = iterator?.next();
    const fields = iterator ? statement.columns() : NO_FIELDS;
    let first = true;
    return {
      async next() {
        const rows: unknown[][] = [];
        for (; step && !step.done && rows.length < BATCH_ROWS; step = iterator?.next())
          rows.push(narrowIntegers(step.value));
        if (rows.length === 0 && !first) return undefined;
        first = false;
        return { rows, changes: 0, fields };
      },
      close: async () => void iterator?.return?.(),
    };
  }

  #collectedSelect(sql: string, width: number): CollectedSelect | undefined {
    const kept = this.#collected.get(sql);
    if (kept?.width === width) return kept.select;
    let select: CollectedSelect | undefined;
    try {
      if (isSelect(sql)) select = prepareCollected(this.connection, sql, width);
    } catch (error) {
      // If something is wrong with the select itself, running it will say what.
      if (isBusy(error)) throw error;
    }
    if (isKeepable(sql)) this.#collected.set(sql, { width, select });
    return select;
  }

  #prepare(sql: string): Prepared {
    const statement = this.connection.prepare(sql).safeIntegers(false);
    const prepared = { statement, reader: statement.reader, repeatable: statement.readonly };
    if (prepared.reader) statement.raw();
    if (isKeepable(sql)) this.#prepared.set(sql, prepared);
    return prepared;
  }
}

/** The driver binds every number as a real, which text would show as `5.0`. */
function asInteger(value: unknown): unknown {
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

function narrowIntegers(row: unknown[]): unknown[] {
  for (let index = 0; index < row.length; index++) {
    const value = row[index];
    if (typeof value === 'bigint') row[index] = toInteger(value);
  }
  return row;
}
