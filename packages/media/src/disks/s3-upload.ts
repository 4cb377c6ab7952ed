import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import type { S3 } from '@aws-sdk/client-s3';

const PART_BYTES = 8 * 2 ** 20;
const MAX_PARTS = 10_000;

/** A part is sent from memory, so that the SDK can retry it, and with its digest, so that the server can check it. */
async function readPart(file: FileHandle, buffer: Buffer, position: number, size: number) {
  const Body = buffer.subarray(0, Math.min(buffer.length, size - position));
  for (let filled = 0; filled < Body.length;) {
    const { bytesRead } = await file.read(Body, filled, Body.length - filled, position + filled);
    if (bytesRead === 0) throw new RangeError('the local file ended early');
    filled += bytesRead;
  }
  return { Body, ContentMD5: createHash('md5').update(Body).digest('base64') };
}

export async function uploadFile(client: S3, target: { Bucket: string; Key: string }, path: string): Promise<void> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const buffer = Buffer.allocUnsafe(Math.min(size, Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS))));
    if (size === buffer.length) {
      await client.putObject({ ...target, ...(await readPart(file, buffer, 0, size)) });
      return;
    }
    const upload = { ...target, UploadId: (await client.createMultipartUpload(target)).UploadId };
    try {
      const Parts = [];
      for (let position = 0, PartNumber = 1; position < size; position += buffer.length, PartNumber++) {
        const part = await readPart(file, buffer, position, size);
        Parts.push({ PartNumber, ETag: (await client.uploadPart({ ...upload, PartNumber, ...part })).ETag });
      }
      await client.completeMultipartUpload({ ...upload, MultipartUpload: { Parts } });
    } catch (error) {
      // The first failure is the one to report.
      await client.abortMultipartUpload(upload).catch(() => undefined);
      throw error;
    }
  } finally {
    await file.close();
  }
}
