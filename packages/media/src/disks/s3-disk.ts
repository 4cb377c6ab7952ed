import { tmpdir } from 'node:os';
import type { Readable } from 'node:stream';
import type { S3 } from '@aws-sdk/client-s3';
import { MissingPeerError } from '@medusa/core-object';
import { codeOf } from '../errors';
import { diskFailure, missingFile, toKey, type ByteRange, type Disk, type DiskEntry } from './disk';
import type { S3Settings } from './s3-settings';
import { uploadFile } from './s3-upload';

const SDK = '@aws-sdk/client-s3';

const nameOf = (error: unknown): unknown => (error as { name?: unknown } | undefined)?.name;

async function loadSdk() {
  try {
    return await import('@aws-sdk/client-s3');
  } catch (cause) {
    const absent = codeOf(cause) === 'ERR_MODULE_NOT_FOUND' || codeOf(cause) === 'MODULE_NOT_FOUND';
    throw absent ? new MissingPeerError(SDK, 'A media library in S3', { cause }) : cause;
  }
}

export class S3Disk implements Disk {
  readonly location: string;
  readonly stagingFolder = tmpdir();
  /** Other users of the machine can look into that folder. */
  readonly stagingMode = 0o600;

  private constructor(
    private readonly client: S3,
    private readonly bucket: string,
    private readonly prefix: string,
  ) {
    this.location = `s3://${bucket}/${prefix}`;
  }

  static async open({ bucket, prefix, ...settings }: S3Settings): Promise<S3Disk> {
    const { S3 } = await loadSdk();
    const client = new S3({
      ...settings,
      // Left open, these let the machine's own AWS settings redirect the client or make it probe for a region.
      defaultsMode: 'standard',
      ignoreConfiguredEndpointUrls: true,
      // Many compatible services refuse the SDK's newer checksums. Uploads carry Content-MD5 instead.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      // A download holds its socket for as long as the visitor takes, so the SDK's 50 would starve other requests.
      requestHandler: {
        connectionTimeout: 10_000,
        socketTimeout: 120_000,
        httpAgent: { maxSockets: Infinity },
        httpsAgent: { maxSockets: Infinity },
      },
    });
    return new S3Disk(client, bucket, prefix);
  }

  async put(key: string, localFile: string): Promise<void> {
    await uploadFile(this.client, this.target(key), localFile).catch((error: unknown) => {
      throw diskFailure(this, `store ${key}`, error);
    });
  }

  async size(key: string): Promise<number | undefined> {
    const head = await this.client.headObject(this.target(key)).catch((error: unknown) => {
      if (nameOf(error) === 'NotFound') return undefined;
      throw diskFailure(this, `look for ${key}`, error);
    });
    return head?.ContentLength;
  }

  async read(key: string, range?: ByteRange): Promise<Readable> {
    const Range = range && `bytes=${range.start}-${range.end}`;
    const { Body } = await this.client.getObject({ ...this.target(key), Range }).catch((error: unknown) => {
      throw nameOf(error) === 'NoSuchKey' ? missingFile(this, key, error) : diskFailure(this, `read ${key}`, error);
    });
    return Body as Readable;
  }

  async remove(key: string): Promise<void> {
    await this.client.deleteObject(this.target(key)).catch((error: unknown) => {
      throw diskFailure(this, `remove ${key}`, error);
    });
  }

  async *list(): AsyncIterable<DiskEntry> {
    let ContinuationToken: string | undefined;
    do {
      const page = await this.client
        .listObjectsV2({ Bucket: this.bucket, Prefix: this.prefix, ContinuationToken })
        .catch((error: unknown) => {
          throw diskFailure(this, 'list the files', error);
        });
      for (const { Key, Size = 0, LastModified = new Date() } of page.Contents ?? []) {
        // Web consoles stand in for a folder with an empty object.
        if (Key && !Key.endsWith('/')) yield { key: Key.slice(this.prefix.length), size: Size, modified: LastModified };
      }
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
  }

  close(): void {
    this.client.destroy();
  }

  private target(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + toKey(key) };
  }
}
