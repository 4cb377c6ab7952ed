import type { Table } from '../api/schema';
import type { Session } from '../connection/session';
import { Gate } from '../support/gate';

/** One connection while a transaction holds it. */
export class Hold {
  /** Statements take turns on the connection. */
  readonly gate = new Gate();
  /** Set when the database ended the transaction by itself. Later statements would each commit on their own. */
  failure: Error | undefined;
  /** Definitions that only this transaction can see yet. `undefined` hides the one that others see. */
  readonly tables = new Map<string, Table | undefined>();
  /** Tables that cannot change before the transaction ends. */
  readonly verified = new Set<Table>();
  innermost: Level | undefined;

  constructor(readonly session: Session) {}
}

/** A transaction (depth 1), a savepoint (deeper), or a connection held with no transaction (depth 0). */
export class Level {
  outcome: 'committed' | 'rolled back' | undefined;
  /** Held by the open savepoint beneath this level. */
  readonly turn = new Gate();
  readonly commits: (() => unknown)[] = [];
  readonly rollbacks: (() => void)[] = [];

  constructor(
    readonly hold: Hold,
    readonly parent: Level | undefined,
    readonly depth: number,
  ) {}

  get open(): boolean {
    return this.outcome === undefined && (this.parent?.open ?? true);
  }

  get rolledBack(): boolean {
    return this.outcome === 'rolled back' || (this.parent?.rolledBack ?? false);
  }
}
