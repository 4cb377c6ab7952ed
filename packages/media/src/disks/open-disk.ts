import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Disk } from './disk';
import { FolderDisk } from './folder-disk';
import { S3Disk } from './s3-disk';
import { readS3Settings, type S3Options } from './s3-settings';

export async function openDisk(root: string, s3?: S3Options): Promise<Disk> {
  const wanted = 'root must be a folder or "s3://bucket/prefix"';
  if (typeof root !== 'string' || root === '') throw new InvalidArgumentError(`${wanted}, got ${describeValue(root)}.`);
  const scheme = /^([a-z][a-z\d+.-]+):\/\//i.exec(root)?.[1]?.toLowerCase();
  if (scheme === undefined) return new FolderDisk(root);
  if (scheme === 's3') return S3Disk.open(readS3Settings(root, s3));
  throw new InvalidArgumentError(`${wanted}, got a URL that begins with "${scheme}://".`);
}
