import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { types } from 'node:util';
import { isPlainObject } from '@medusa/core-object';
import { db, QueryError, type Conditional, type RawRow, type Storage } from '@medusa/storage';
import { castValue, pinnedValues } from '@medusa/storage/engine';
import { ambiguousRow, outsideConditional, StorageFieldError } from '../errors';
import { Statements, withCurrentSchema, type Row } from './statements';

const ATTEMPTS = 10;

/** One row among those of the conditional. */
export interface Target {
  where: Conditional;
  /** For messages. */
  label: string;
}

/** The rows of a table under a conditional. Nothing outside it is read, written, or left behind by a write. */
export class RowSet {
  readonly pinned: ReadonlyMap<string, unknown>;

  constructor(
    readonly storage: Storage,
    private readonly reference: string,
    private readonly conditional: Conditional,
  ) {
    this.pinned = pinnedValues(conditional);
  }

  async statements(): Promise<Statements> {
    const table = await this.storage.schema.table(this.reference);
    if (table) return new Statements(this.storage, table);
    throw new StorageFieldError(
      'REFERENCE_NOT_FOUND',
      `The storage "${this.storage.name}" has no table ${JSON.stringify(this.reference)}. Create it, or correct ReferenceName.`,
    );
  }

  read(where: Conditional, limit?: number): Promise<{ sql: Statements; rows: RawRow[] }> {
    return withCurrentSchema(async () => {
      const sql = await this.statements();
      return { sql, rows: await sql.select(db.and(this.conditional, where), { limit }) };
    });
  }

  /** Runs `work` in a transaction, while no other process writes these rows. No unique index is needed for that. */
  async exclusively<T>(work: (sql: Statements) => Promise<T>): Promise<T> {
    const { storage } = this;
    for (let attempt = 1; ; attempt++) {
      try {
        return await storage.transaction(async () => {
          await storage.lock(this.#lockName());
          const sql = await this.statements();
          return work((await storage.schema.isCurrent([sql.table])) ? sql : await this.statements());
        });
      } catch (error) {
        // Without a fitting index, a write may wait on other owners' rows. Only a whole transaction can be tried again.
        const isDeadlock = error instanceof QueryError && error.retryable;
        if (!isDeadlock || storage.currentTransaction || attempt === ATTEMPTS) throw error;
        await sleep(Math.random() * 2 ** attempt);
      }
    }
  }

  // The methods below run inside `exclusively`, so an error undoes what they wrote.

  /** Gives the row as it was, or undefined when there is none. */
  async update(sql: Statements, target: Target, values: Row): Promise<RawRow | undefined> {
    const row = await this.#find(sql, target);
    if (!row || Object.keys(values).length === 0) return row;
    if ((await sql.update(db.and(this.conditional, target.where), cast(sql, values))) === 0) return undefined;
    await this.#confirm(sql, target);
    return row;
  }

  insert(sql: Statements, target: Target, values: Row): Promise<RawRow> {
    const row = cast(sql, { ...Object.fromEntries(this.pinned), ...values });
    return sql.insert(row).then(() => this.#confirm(sql, target));
  }

  /** Gives the rows that it removed. */
  async delete(sql: Statements, target: Target): Promise<RawRow[]> {
    const where = db.and(this.conditional, target.where);
    const rows = await sql.select(where);
    if (rows.length > 0) await sql.delete(where);
    return rows;
  }

  async #find(sql: Statements, target: Target): Promise<RawRow | undefined> {
    const rows = await sql.select(db.and(this.conditional, target.where), { limit: 2 });
    if (rows.length > 1) throw ambiguousRow(this.reference, target.label);
    return rows[0];
  }

  // Only the database can tell whether a row meets any conditional, raw SQL and collations included.
  async #confirm(sql: Statements, target: Target): Promise<RawRow> {
    const row = await this.#find(sql, target);
    if (!row) throw outsideConditional(this.reference);
    return row;
  }

  // Values that a database may take for equal (7 and '7', 'Zoë' and 'zoe ') must give the same name.
  #lockName(): string {
    const fold = (value: unknown): string =>
      (isPlainObject(value) ? JSON.stringify(value) : String(types.isDate(value) ? value.getTime() : value))
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .toLowerCase()
        .trim();
    const pins = [...this.pinned].map(([name, value]) => `${name}=${fold(value)}`).sort();
    return `aggregate:${createHash('sha1')
      .update([this.reference, ...pins].join('\0'))
      .digest('hex')}`;
  }
}

function cast(sql: Statements, values: Row): Row {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, value === null ? null : castValue(sql.column(name), value)]),
  );
}
