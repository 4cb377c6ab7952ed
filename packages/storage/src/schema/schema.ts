import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Schema, SchemaChange, Table } from '../api/schema';
import type { Session } from '../connection/session';
import type { Backend } from '../dialects/backend';
import { QueryError, SchemaChangeError, TransactionClosedError } from '../errors';
import type { Level } from '../transactions/level';
import type { Sessions } from '../transactions/sessions';
import type { Transactions } from '../transactions/transactions';
import type { SchemaCache } from './cache';
import { applySteps, planSteps } from './plan';

type Plan = Parameters<Schema['change']>[0];

const RETRY_MS = 10_000;

export const SCHEMA_LOCK = 'medusa:schema';

export function expectChanges(changes: readonly SchemaChange[]): readonly SchemaChange[] {
  if (Array.isArray(changes)) return changes as readonly SchemaChange[];
  throw new InvalidArgumentError(`Expected an array of schema changes, got ${describeValue(changes)}.`);
}

export class StorageSchema implements Schema {
  constructor(
    private readonly backend: Backend,
    private readonly cache: SchemaCache,
    private readonly sessions: Sessions,
    private readonly transactions: Transactions,
  ) {}

  get canChange(): boolean {
    return this.backend.transactionalSchema || this.sessions.transaction === undefined;
  }

  peek(name: string): Table | undefined {
    return this.cache.peek(name, this.sessions.level);
  }

  async table(name: string): Promise<Table | undefined> {
    return this.peek(name) ?? this.refresh(name);
  }

  async refresh(name: string): Promise<Table | undefined> {
    this.backend.quote(name);
    return this.sessions.use(false, (session, level) => this.cache.load(session, level, name));
  }

  async isCurrent(tables: readonly Table[]): Promise<boolean> {
    return !(await this.sessions.use(false, (session, level) => this.cache.findChanged(session, level, tables)));
  }

  async tableNames(): Promise<string[]> {
    return (await this.sessions.use(false, (session) => this.backend.tableNames(session))).sort();
  }

  async change(plan: Plan): Promise<void> {
    if (typeof plan !== 'function' && expectChanges(plan).length === 0) return;
    const level = this.sessions.level;
    if (level && !level.open) throw new TransactionClosedError();
    if (!this.canChange) return this.#refuse(plan);
    const underLock = async (): Promise<void> => {
      await this.sessions.use(true, (session) => session.lock(SCHEMA_LOCK));
      const changes = expectChanges(typeof plan === 'function' ? await plan() : plan);
      await this.sessions.use(true, (session, held) => this.#apply(session, held, changes));
    };
    if (!this.backend.transactionalSchema) return level ? underLock() : this.transactions.pinned(underLock);
    // A plan for several tables can deadlock with a writer that takes them in another order.
    const deadline = level ? 0 : Date.now() + RETRY_MS;
    for (;;) {
      try {
        return await this.transactions.run(underLock);
      } catch (error) {
        if (!(error instanceof QueryError && error.retryable && Date.now() < deadline)) throw error;
      }
    }
  }

  async #refuse(plan: Plan): Promise<void> {
    const [first] = expectChanges(typeof plan === 'function' ? await plan() : plan);
    if (!first) return;
    throw new SchemaChangeError(
      `Table "${first.table}" needs a schema change (${first.type}), which on MariaDB would commit the open transaction. Make the change before the transaction begins.`,
    );
  }

  async #apply(session: Session, level: Level | undefined, changes: readonly SchemaChange[]): Promise<void> {
    const steps = await planSteps(this.backend, session, changes, (name) => this.cache.load(session, level, name));
    if (steps.length === 0) return;
    await session.beforeWrite('', 'schema');
    // On MariaDB a new key may change its parent's columns too.
    const names = new Set(
      steps.flatMap((step) => (step.type === 'foreignKey' ? [step.table, step.key.table] : step.table)),
    );
    try {
      await applySteps(this.backend, session, steps);
    } finally {
      for (const name of names) this.cache.set(name, undefined, level);
    }
    for (const name of names) await this.cache.load(session, level, name);
  }
}
