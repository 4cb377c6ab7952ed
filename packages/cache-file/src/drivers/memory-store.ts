import { describeValue, InvalidArgumentError, ParameterType } from '@medusa/core-object';
import { isExpired, type Address, type Head, type Listed, type Store } from '../entries/store';
import { copyOf, WholeEntryStore, type Entry } from '../entries/whole-entry-store';
import { readParameters, splitQuery } from './uri';

export interface MemoryCacheOptions {
  /** The most that entries may take, with their keys and bookkeeping. The default is 64 MiB. */
  maxBytes?: number;
}

export function memoryLimit(options: MemoryCacheOptions | string): number {
  const rule = { type: ParameterType.Integer, min: 1, default: 64 * 1024 * 1024 } as const;
  if (typeof options !== 'string') return readParameters({ maxBytes: rule }, options).maxBytes;
  const [uri, query] = splitQuery(options);
  if (!/^memory:\/{0,2}$/i.test(uri)) {
    throw new InvalidArgumentError(
      `A memory cache's URI is memory: or memory:?max-bytes=N, got ${describeValue(options)}.`,
    );
  }
  return readParameters({ 'max-bytes': rule }, query)['max-bytes'];
}

type Held = Entry & Address;

/** Charged for each entry, so that empty ones cannot grow without bound. */
const BOOKKEEPING_BYTES = 256;

const idOf = ({ scope, group, key }: Address): string => `${scope}/${group}/${key}`;
const costOf = ({ size, key }: Held): number => size + key.length * 2 + BOOKKEEPING_BYTES;

export class MemoryStore extends WholeEntryStore implements Store {
  readonly where = 'in memory';
  /** In the order of their last use. */
  readonly #entries = new Map<string, Held>();
  #used = 0;

  constructor(private readonly maxBytes: number) {
    super(maxBytes, 'maxBytes');
  }

  protected async load(address: Address): Promise<Entry | undefined> {
    const id = idOf(address);
    const held = this.#entries.get(id);
    if (!held) return undefined;
    if (!isExpired(held)) {
      this.#entries.delete(id);
      this.#entries.set(id, held);
    }
    return { ...held, data: copyOf(held.data) };
  }

  protected async loadHead(address: Address): Promise<Head | undefined> {
    const held = this.#entries.get(idOf(address));
    return held && { ...held, hash: Buffer.from(held.hash) };
  }

  protected async save(address: Address, entry: Entry): Promise<void> {
    const held = { ...entry, ...address };
    this.checkSize(costOf(held));
    this.#drop(idOf(address));
    this.#used += costOf(held);
    this.#entries.set(idOf(address), held);
    for (const id of this.#entries.keys()) {
      if (this.#used <= this.maxBytes) break;
      this.#drop(id);
    }
  }

  protected override async isIntact(): Promise<boolean> {
    return true;
  }

  async remove(address: Address): Promise<boolean> {
    const held = this.#drop(idOf(address));
    return held !== undefined && !isExpired(held);
  }

  async keys(scope: string, group: string): Promise<string[]> {
    return [...this.#entries.values()]
      .filter((held) => held.scope === scope && held.group === group && !isExpired(held))
      .map(({ key }) => key);
  }

  *scan(group?: string): Iterable<Listed[]> {
    yield [...this.#entries]
      .filter(([, held]) => group === undefined || held.group === group)
      .map(([id, { scope, modified, ttl, size }]) => ({ id, scope, modified, ttl, size }));
  }

  async evict(entries: Listed[]): Promise<Listed[]> {
    return entries.filter(({ id, modified }) => this.#entries.get(id)?.modified === modified && this.#drop(id));
  }

  async close(): Promise<void> {
    this.#entries.clear();
    this.#used = 0;
  }

  #drop(id: string): Held | undefined {
    const held = this.#entries.get(id);
    if (held) this.#used -= costOf(held);
    this.#entries.delete(id);
    return held;
  }
}
