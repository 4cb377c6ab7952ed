import { escapeText, isShortName, unescapeText } from '../../entries/names';
import { isScope } from '../../entries/scopes';
import { BATCH_SIZE, isExpired, type Address, type Head, type Listed, type Store } from '../../entries/store';
import { WholeEntryStore, type Entry } from '../../entries/whole-entry-store';
import { unknownFormat } from '../../errors';
import type { Argument, Connection } from './connection';

const FORMAT = '1';

const SAVE = `
redis.call('set', KEYS[2], '${FORMAT}', 'nx')
redis.call('del', KEYS[1])
redis.call('hset', KEYS[1], 'modified', ARGV[1], 'ttl', ARGV[2], 'size', ARGV[3], 'md5', ARGV[4], 'data', ARGV[5])
if ARGV[2] ~= '0' then redis.call('expire', KEYS[1], ARGV[2]) end`;

// Another program's key may match the pattern and be of any type.
const HEADS = `
local heads = {}
for i, key in ipairs(KEYS) do
  heads[i] = redis.call('type', key).ok == 'hash' and redis.call('hmget', key, 'modified', 'ttl', 'size', 'md5') or {}
end
return heads`;

const EVICT = `
local removed = {}
for i, key in ipairs(KEYS) do
  removed[i] = redis.call('hget', key, 'modified') == ARGV[i] and redis.call('unlink', key) or 0
end
return removed`;

type Fields = (Buffer | null)[];

function toHead([modified, ttl, size, hash]: Fields = []): Head | undefined {
  if (!modified || !ttl || !size || !hash) return undefined;
  return { modified: Number(String(modified)), ttl: Number(String(ttl)), size: Number(String(size)), hash };
}

export class RedisStore extends WholeEntryStore implements Store {
  readonly where: string;
  readonly #mark: string;
  #checked = false;

  constructor(
    private readonly connection: Connection,
    private readonly prefix: string,
    maxEntryBytes: number,
  ) {
    super(maxEntryBytes, 'maxEntryBytes');
    this.where = connection.where;
    this.#mark = `${prefix}:format`;
  }

  async checkFormat(): Promise<void> {
    const format = ((await this.connection.send('get', this.#mark)) as Buffer | null)?.toString() ?? FORMAT;
    this.#checked = format === FORMAT;
    if (!this.#checked) throw unknownFormat(this.where, format);
  }

  protected async load(address: Address): Promise<Entry | undefined> {
    const fields = (await this.#send(
      'hmget',
      this.#keyOf(address),
      'modified',
      'ttl',
      'size',
      'md5',
      'data',
    )) as Fields;
    const [head, data] = [toHead(fields), fields[4]];
    return head && data ? { ...head, data } : undefined;
  }

  protected async loadHead(address: Address): Promise<Head | undefined> {
    return toHead((await this.#send('hmget', this.#keyOf(address), 'modified', 'ttl', 'size', 'md5')) as Fields);
  }

  protected async save(address: Address, { modified, ttl, size, hash, data }: Entry): Promise<void> {
    await this.#send('eval', SAVE, 2, this.#keyOf(address), this.#mark, modified, ttl, size, hash, data);
  }

  async remove(address: Address): Promise<boolean> {
    return (await this.#send('unlink', this.#keyOf(address))) === 1;
  }

  async keys(scope: string, group: string): Promise<string[]> {
    const keys: string[] = [];
    const start = this.#keyOf({ scope, group, key: '' }).length;
    for await (const batch of this.scan(group, scope)) {
      for (const entry of batch) if (!isExpired(entry)) keys.push(unescapeText(entry.id.slice(start)));
    }
    return keys;
  }

  async *scan(group = '*', scope = '*'): AsyncGenerator<Listed[]> {
    await this.checkFormat();
    const pattern = `${this.prefix.replace(/[\\*?[\]]/g, '\\$&')}:${scope}:${group}:*`;
    // SCAN may give a key more than once.
    const seen = new Set<string>();
    let cursor = '0';
    do {
      const page = (await this.#send('scan', cursor, 'match', pattern, 'count', BATCH_SIZE)) as [Buffer, Buffer[]];
      cursor = String(page[0]);
      const ids = page[1].map(String).filter((id) => this.#scopeOf(id) && !seen.has(id) && seen.add(id));
      if (ids.length === 0) continue;
      const heads = ((await this.#send('eval', HEADS, ids.length, ...ids)) as Fields[]).map((fields) => toHead(fields));
      yield ids.flatMap((id, index) => {
        const head = heads[index];
        return head
          ? [{ id, scope: this.#scopeOf(id) ?? '', modified: head.modified, ttl: head.ttl, size: head.size }]
          : [];
      });
    } while (cursor !== '0');
  }

  async evict(entries: Listed[]): Promise<Listed[]> {
    const [ids, times] = [entries.map(({ id }) => id), entries.map(({ modified }) => modified)];
    const removed = (await this.#send('eval', EVICT, ids.length, ...ids, ...times)) as number[];
    return entries.filter((_, index) => removed[index] === 1);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  #keyOf({ scope, group, key }: Address): string {
    return `${this.prefix}:${scope}:${group}:${escapeText(key)}`;
  }

  /** Undefined for a key that this cache could not have made, such as one of a cache with a longer prefix. */
  #scopeOf(id: string): string | undefined {
    const parts = id.slice(this.prefix.length + 1).split(':');
    const [scope = '', group = ''] = parts;
    return parts.length === 3 && isScope(scope) && isShortName(group) ? scope : undefined;
  }

  async #send(command: string, ...parameters: Argument[]): Promise<unknown> {
    if (!this.#checked) await this.checkFormat();
    return this.connection.send(command, ...parameters);
  }
}
