import type { ForeignKey, Table } from '../api/schema';
import type { Session } from '../connection/session';
import type { Backend } from '../dialects/backend';
import { DraftTable, refuse } from './draft-table';

/** The tables that a plan touches, each read when it is first needed. */
export class Drafts {
  readonly #tables = new Map<string, DraftTable | undefined>();

  constructor(
    readonly backend: Backend,
    readonly session: Session,
    private readonly load: (name: string) => Promise<Table | undefined>,
  ) {}

  async find(name: string): Promise<DraftTable | undefined> {
    if (!this.#tables.has(name)) this.set(name, await this.load(name).then((it) => it && new DraftTable(name, it)));
    return this.#tables.get(name);
  }

  set(name: string, draft: DraftTable | undefined): void {
    this.#tables.set(name, draft);
  }

  /** Refuses a change while a foreign key that `needs` picks out refers to the table. */
  async refuseIfReferred(
    table: string,
    subject: string,
    needs: (key: ForeignKey, holder: string) => boolean,
  ): Promise<void> {
    for (const name of await this.backend.referrers(this.session, table)) await this.find(name);
    for (const [holder, draft] of this.#tables) {
      if (draft?.foreignKeys.some((key) => key.table === table && needs(key, holder))) {
        refuse(`${subject}: a foreign key of "${holder}" refers to it. Drop that key first.`);
      }
    }
  }
}
