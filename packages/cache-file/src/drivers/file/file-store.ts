import { basename } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { md5Sync } from '../../entries/checksum';
import { BATCH_SIZE, isExpired, type Address, type Head, type Listed, type Store } from '../../entries/store';
import { EntryReader } from './entry-reader';
import { EntryWriter } from './entry-writer';
import { decodeHeader, encodeHeader, HEADER_BYTES } from './header';
import type { Home } from './home';
import { entriesIn, keyOf, sweep, type ListedFile } from './inventory';
import { removeEntry } from './removal';
import { readStart, replaceFile } from './small-files';
import { Slots } from './slots';
import { inTurn } from './turns';
import { walkClass, walkHome } from './walk';

/** Up to this size, an entry is read or written in one go. Larger ones go through the thread pool, slice by slice. */
const SMALL_BYTES = 64 * 1024;

/** However many large `get` and `put` calls are made at once, they hold this many descriptors. */
const largeFiles = new Slots(16);

export class FileStore implements Store {
  readonly where: string;

  constructor(private readonly home: Home) {
    this.where = home.where;
  }

  async read(address: Address): Promise<Buffer | undefined> {
    const found = await inTurn(() => this.#look(address));
    if (!found || found.data) return found?.data;
    return largeFiles.run(async () => (await EntryReader.open(this.home.fileOf(address)))?.toBuffer());
  }

  async head(address: Address): Promise<Head | undefined> {
    return (await inTurn(() => this.#look(address)))?.head;
  }

  async write(address: Address, data: Buffer, ttl: number): Promise<void> {
    if (data.length > SMALL_BYTES) {
      return largeFiles.run(async () => finished((await this.openWriter(address, ttl)).end(data)));
    }
    return inTurn(() => {
      const path = this.home.fileOf(address);
      const content = Buffer.concat([encodeHeader(ttl, md5Sync(data)), data]);
      this.home.recordKey(path, address.key);
      this.home.inFolder(path, () => replaceFile(path, content));
      this.home.recordKey(path, address.key);
    });
  }

  async openReader(address: Address): Promise<Readable | undefined> {
    return (await EntryReader.open(await inTurn(() => this.home.fileOf(address))))?.toStream(this.where);
  }

  async openWriter(address: Address, ttl: number): Promise<Writable> {
    return inTurn(() => new EntryWriter(this.home, { path: this.home.fileOf(address), key: address.key, ttl }));
  }

  async remove(address: Address): Promise<boolean> {
    let wasLive = false;
    const removed = await removeEntry(this.home.fileOf(address), () => {
      wasLive = this.#look(address) !== undefined;
      return true;
    });
    return removed && wasLive;
  }

  async keys(scope: string, group: string): Promise<string[]> {
    this.home.checkFormat();
    const folder = this.home.folderOf(scope, group);
    const keys: string[] = [];
    for await (const entry of entriesIn(walkClass(folder, scope))) {
      // An entry from another `sub-level` is out of this cache's reach.
      if (isExpired(entry) || this.home.fileIn(folder, basename(entry.id)) !== entry.id) continue;
      const key = keyOf(entry.id);
      if (key !== undefined) keys.push(key);
    }
    return keys;
  }

  async *scan(group?: string): AsyncGenerator<Listed[]> {
    this.home.checkFormat();
    const batch: Listed[] = [];
    for await (const entry of entriesIn(walkHome(this.home.path, group))) {
      if (batch.push(entry) === BATCH_SIZE) yield batch.splice(0);
    }
    yield batch;
  }

  async evict(entries: Listed[]): Promise<Listed[]> {
    const removed: Listed[] = [];
    for (const entry of entries as ListedFile[]) {
      const gone = await removeEntry(entry.id, (file) => file.ino === entry.inode && file.mtimeMs === entry.changed);
      if (gone) removed.push(entry);
    }
    return removed;
  }

  sweep(): Promise<void> {
    return sweep(this.home.path);
  }

  /** The head of a live entry, with its checked data when it is small. */
  #look(address: Address): { head: Head; data?: Buffer } | undefined {
    const start = readStart(this.home.fileOf(address), HEADER_BYTES + SMALL_BYTES, HEADER_BYTES);
    const head = start && decodeHeader(start.bytes, start.file);
    if (!head || isExpired(head)) return undefined;
    if (head.size > SMALL_BYTES) return { head };
    const data = start.bytes.subarray(HEADER_BYTES);
    return md5Sync(data).equals(head.hash) ? { head, data } : undefined;
  }
}
