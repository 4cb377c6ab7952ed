import type { Conditional } from '@medusa/storage';
import { escapeText, sha256, unescapeText } from '../../entries/names';
import { BATCH_SIZE, isExpired, type Address, type Head, type Listed, type Store } from '../../entries/store';
import { WholeEntryStore, type Entry } from '../../entries/whole-entry-store';
import { storagePeer } from './sql-peer';
import type { CacheRow, CacheTable } from './sql-table';

const STAMP = ['modified', 'ttl', 'size'] as const;

const idOf = ({ scope, group, key }: Address): string => sha256(`${scope}/${group}/${escapeText(key)}`);

function matching(values: Partial<CacheRow>): Conditional {
  const { db } = storagePeer();
  return db.and(...Object.entries(values).map(([name, value]) => db.eq(db.key(name), value)));
}

export class SqlStore extends WholeEntryStore implements Store {
  readonly where: string;

  constructor(
    private readonly table: CacheTable,
    maxEntryBytes: number,
  ) {
    super(maxEntryBytes, 'maxEntryBytes');
    this.where = table.where;
  }

  isInTransaction(): boolean {
    return this.table.storage.currentTransaction !== undefined;
  }

  protected async load(address: Address): Promise<Entry | undefined> {
    const [row] = await this.table.select([...STAMP, 'md5', 'data'], matching({ id: idOf(address) }));
    return row && { ...row, hash: row.md5 };
  }

  protected async loadHead(address: Address): Promise<Head | undefined> {
    const [row] = await this.table.select([...STAMP, 'md5'], matching({ id: idOf(address) }));
    return row && { ...row, hash: row.md5 };
  }

  protected async save(address: Address, { hash, ...entry }: Entry): Promise<void> {
    const { scope, group, key } = address;
    await this.table.save({ id: idOf(address), scope, class: group, key: escapeText(key), md5: hash, ...entry });
  }

  async remove(address: Address): Promise<boolean> {
    const wasLive = (await this.head(address)) !== undefined;
    return (await this.table.delete(matching({ id: idOf(address) }))) > 0 && wasLive;
  }

  async keys(scope: string, group: string): Promise<string[]> {
    const rows = await this.table.select([...STAMP, 'key'], matching({ class: group, scope }));
    return rows.filter((row) => !isExpired(row)).map(({ key }) => unescapeText(key));
  }

  async *scan(group?: string): AsyncGenerator<Listed[]> {
    const { db } = storagePeer();
    await this.table.refresh();
    const wanted = matching(group === undefined ? {} : { class: group });
    for (let after: string | undefined = ''; after !== undefined;) {
      const page: Conditional = db.and(wanted, db.gt(db.key('id'), after));
      const rows = await this.table.select([...STAMP, 'id', 'scope'], page, BATCH_SIZE);
      after = rows[BATCH_SIZE - 1]?.id;
      if (rows.length > 0) yield rows;
    }
  }

  async evict(entries: Listed[]): Promise<Listed[]> {
    const { db } = storagePeer();
    const listed = db.in(
      db.key('id'),
      entries.map(({ id }) => id),
    );
    const unchanged = db.or(...entries.map(({ id, modified }) => matching({ id, modified })));
    if ((await this.table.delete(db.and(listed, unchanged))) === entries.length) return entries;
    const kept = new Set((await this.table.select(['id'], listed)).map(({ id }) => id));
    return entries.filter(({ id }) => !kept.has(id));
  }
}
