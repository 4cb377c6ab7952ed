import { Readable, Writable } from 'node:stream';
import { damaged, failure, tooLarge } from '../errors';
import { md5 } from './checksum';
import { isExpired, type Address, type Head } from './store';

export interface Entry extends Head {
  data: Buffer;
}

/** The shared half of the stores that hold an entry as one value. Their streams pass through memory. */
export abstract class WholeEntryStore {
  abstract readonly where: string;

  constructor(
    private readonly limit: number,
    private readonly limitOption: string,
  ) {}

  /** Gives data that the caller may keep and change. */
  protected abstract load(address: Address): Promise<Entry | undefined>;
  protected abstract loadHead(address: Address): Promise<Head | undefined>;
  protected abstract save(address: Address, entry: Entry): Promise<void>;

  async read(address: Address): Promise<Buffer | undefined> {
    const entry = await this.load(address);
    return entry && !isExpired(entry) && (await this.isIntact(entry)) ? entry.data : undefined;
  }

  async head(address: Address): Promise<Head | undefined> {
    const head = await this.loadHead(address);
    return head && !isExpired(head) ? head : undefined;
  }

  async write(address: Address, given: Buffer, ttl: number): Promise<void> {
    this.checkSize(given.length);
    const data = copyOf(given);
    await this.save(address, { data, hash: await md5(data), size: data.length, ttl, modified: Date.now() });
  }

  async openReader(address: Address): Promise<Readable | undefined> {
    const entry = await this.load(address);
    if (!entry || isExpired(entry)) return undefined;
    const intact = await this.isIntact(entry);
    const { where } = this;
    return new Readable({
      read() {
        if (!intact) return void this.destroy(damaged(where));
        if (entry.data.length > 0) this.push(entry.data);
        this.push(null);
      },
    });
  }

  async openWriter(address: Address, ttl: number): Promise<Writable> {
    const chunks: Buffer[] = [];
    let size = 0;
    return new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        try {
          this.checkSize((size += chunk.length));
        } catch (error) {
          return done(error as Error);
        }
        chunks.push(Buffer.from(chunk));
        done();
      },
      final: (done) => {
        this.write(address, Buffer.concat(chunks.splice(0)), ttl).then(
          () => done(),
          (error) => done(failure(error, this.where)),
        );
      },
    });
  }

  protected async isIntact({ data, hash }: Entry): Promise<boolean> {
    return (await md5(data)).equals(hash);
  }

  protected checkSize(size: number): void {
    if (size > this.limit) throw tooLarge(size, this.limit, `Raise ${this.limitOption}, or use the file cache.`);
  }
}

/** Outside Node's shared pool, where one small entry would keep 8 KiB alive. */
export function copyOf(data: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(data.length);
  data.copy(copy);
  return copy;
}
