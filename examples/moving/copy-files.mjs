// Copies a media folder to a bucket. See docs/scaling.md.
// Run it with: node copy-files.mjs media 's3://KEY:SECRET@bucket/prefix?region=eu-west-1'
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, posix, sep } from 'node:path';
import { S3 } from '@aws-sdk/client-s3';

const [folder, root = ''] = process.argv.slice(2);
const url = URL.canParse(root) ? new URL(root) : undefined;
const endpoint = url?.searchParams.get('endpoint') ?? undefined;
const region = url?.searchParams.get('region') ?? (endpoint && 'us-east-1');
if (url?.protocol !== 's3:' || !url.password || !region) {
  console.error('Usage: node copy-files.mjs FOLDER s3://KEY:SECRET@bucket/prefix?region=… (or ?endpoint=…)');
  process.exit(1);
}

const s3 = new S3({
  endpoint,
  region,
  forcePathStyle: endpoint !== undefined,
  credentials: { accessKeyId: decodeURIComponent(url.username), secretAccessKey: decodeURIComponent(url.password) },
  // Many compatible services refuse the SDK's newer checksums.
  requestChecksumCalculation: 'WHEN_REQUIRED',
});

let count = 0;
for (const name of await readdir(folder, { recursive: true })) {
  const file = await stat(join(folder, name));
  if (!file.isFile() || name.startsWith(`.uploads${sep}`)) continue;
  await s3.putObject({
    Bucket: url.hostname,
    Key: posix.join(decodeURIComponent(url.pathname), ...name.split(sep)).replace(/^\//, ''),
    Body: createReadStream(join(folder, name)),
    ContentLength: file.size,
  });
  count++;
}
console.log(`Files copied: ${count}`);
