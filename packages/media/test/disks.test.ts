import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { runScript, startS3, temporaryFolder } from '@medusa/testing';
import { openDisk } from '../src/disks/open-disk';
import { readS3Settings } from '../src/disks/s3-settings';

const scratch = temporaryFolder();
const opened = [];
let s3;
beforeAll(async () => void (s3 = await startS3()));
afterAll(async () => {
  for (const disk of opened) disk.close();
  await s3.stop();
  scratch.remove();
});

async function open(root, options?) {
  opened.push(await openDisk(root, options));
  return opened.at(-1);
}

async function put(disk, key, content) {
  mkdirSync(disk.stagingFolder, { recursive: true });
  const path = join(scratch.path, randomUUID());
  writeFileSync(path, content);
  await disk.put(key, path);
}

async function keys(disk) {
  const found = [];
  for await (const { key } of disk.list()) found.push(key);
  return found.sort();
}

describe.each([
  ['a folder', (name) => open(join(scratch.path, name))],
  ['S3', (name) => open(`s3://${s3.bucket}/${name}`, s3.options)],
])('a disk on %s', (_kind, openAt) => {
  let disk;
  beforeEach(async () => void (disk = await openAt(randomUUID())));

  test.each([0, 1, 70_000, 8 * 2 ** 20, 17 * 2 ** 20 + 1])('gives back %d bytes', async (size) => {
    const content = randomBytes(size);
    await put(disk, 'a/b/file', content);
    expect(await disk.size('a/b/file')).toBe(size);
    expect((await buffer(await disk.read('a/b/file'))).equals(content)).toBe(true);
  });

  test('reads a range, both ends included', async () => {
    await put(disk, 'digits', '0123456789');
    expect(String(await buffer(await disk.read('digits', { start: 2, end: 4 })))).toBe('234');
    expect(String(await buffer(await disk.read('digits', { start: 9, end: 9 })))).toBe('9');
  });

  test('replaces a file, removes it, and removes it again without complaint', async () => {
    await put(disk, 'x', 'old');
    await put(disk, 'x', 'newer');
    expect(await disk.size('x')).toBe(5);
    await disk.remove('x');
    await disk.remove('x');
    expect(await disk.size('x')).toBeUndefined();
    await expect(disk.read('x')).rejects.toMatchObject({ code: 'MEDIA_FILE_MISSING' });
  });

  test('lists nothing at first, then every file with its size and time', async () => {
    expect(await keys(disk)).toEqual([]);
    await put(disk, '1/猫 #2 50%+.png', 'abc');
    const entries = [];
    for await (const entry of disk.list()) entries.push(entry);
    expect(entries).toMatchObject([{ key: '1/猫 #2 50%+.png', size: 3 }]);
    expect(Math.abs(entries[0].modified.getTime() - Date.now())).toBeLessThan(600_000);
    expect(await disk.size('1')).toBeUndefined();
  });

  test('lists more files than one answer of S3 holds', async () => {
    const names = Array.from({ length: 1005 }, (_, index) => `many/${index}`);
    for (let start = 0; start < names.length; start += 25) {
      await Promise.all(names.slice(start, start + 25).map((name) => put(disk, name, 'x')));
    }
    expect(await keys(disk)).toEqual(names.sort());
  });

  test('does not see a root whose name begins like its own', async () => {
    const [short, long] = [await openAt('site'), await openAt('site2')];
    await put(long, 'x', 'x');
    expect(await keys(short)).toEqual([]);
  });

  test.each(['../x', 'a/../../x', '..\\x', '', '/', 'a\0b'])('refuses the path %j', async (key) => {
    for (const action of [disk.read(key), disk.size(key), disk.remove(key), put(disk, key, 'x')].map((call) =>
      call.catch((error) => error),
    )) {
      expect(await action).toMatchObject({ code: 'MEDIA_UNSAFE_PATH' });
    }
  });

  test('keeps a path with a leading slash under the root', async () => {
    await put(disk, '/top/x', 'x');
    expect(await keys(disk)).toEqual(['top/x']);
  });
});

describe('a failure is not a missing file', () => {
  test('on a folder that is really a file', async () => {
    writeFileSync(join(scratch.path, 'plain'), '');
    await expect(keys(await open(join(scratch.path, 'plain')))).rejects.toMatchObject({ code: 'MEDIA_DISK_FAILED' });
  });

  test('in a bucket that does not exist', async () => {
    const disk = await open('s3://no-such-bucket', s3.options);
    await expect(disk.read('x')).rejects.toMatchObject({
      code: 'MEDIA_DISK_FAILED',
      message: expect.stringContaining('no-such-bucket'),
    });
  });

  test('with a wrong key, and the secret stays out of the message', async () => {
    const disk = await open(s3.url().replace('S3RVER:S3RVER', 'nobody:hunter2'));
    const error = await disk.size('x').catch((failure) => failure);
    expect(error.code).toBe('MEDIA_DISK_FAILED');
    expect(error.message).not.toContain('hunter2');
  });
});

test.each([
  ['a part', /^PUT .*partNumber=2/],
  ['its completion', /^POST .*uploadId=/],
])('a multipart upload is aborted when %s is refused, and that refusal is the error', async (_name, refused) => {
  const seen = [];
  // Stands before the test's S3 server. That has no abort, so the abort fails too.
  const relay = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    seen.push({ method, uploadId: new URL(url, s3.options.endpoint).searchParams.get('uploadId') });
    if (refused.test(`${method} ${url}`)) {
      const body = '<Error><Code>QuotaExceeded</Code><Message>The bucket is full</Message></Error>';
      incoming.resume().on('end', () => outgoing.writeHead(403).end(body));
    } else {
      const answer = (response) => response.pipe(outgoing.writeHead(response.statusCode, response.headers));
      incoming.pipe(request(s3.options.endpoint + url, { method, headers }, answer));
    }
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  try {
    const endpoint = `http://127.0.0.1:${relay.address().port}`;
    const disk = await open(`s3://${s3.bucket}/${randomUUID()}`, { ...s3.options, endpoint });
    await expect(put(disk, 'large', Buffer.alloc(8 * 2 ** 20 + 1))).rejects.toMatchObject({
      code: 'MEDIA_DISK_FAILED',
      message: expect.stringContaining('The bucket is full'),
    });
    expect(seen[1]).toEqual({ method: 'PUT', uploadId: expect.any(String) });
    expect(seen.at(-1)).toEqual({ method: 'DELETE', uploadId: seen[1].uploadId });
    expect(await disk.size('large')).toBeUndefined();
  } finally {
    relay.close().closeAllConnections();
  }
});

describe('an S3 root', () => {
  test('can carry everything in its URL', () => {
    expect(readS3Settings('s3://id:a%2Fb@pics/one/two%20x/?region=eu-west-1')).toEqual({
      bucket: 'pics',
      prefix: 'one/two x/',
      region: 'eu-west-1',
      endpoint: undefined,
      forcePathStyle: false,
      credentials: { accessKeyId: 'id', secretAccessKey: 'a/b' },
    });
  });

  test.each([
    ['s3://pics?region=x', /needs credentials/],
    ['s3://id:hunter2@pics', /needs a region/],
    ['s3://id:hunter2/x@pics?region=x', /not a valid S3 URL/],
    ['s3://id:12/hunter2@pics?region=x', /not a valid S3 URL/],
    ['s3://id:hunter2%@pics?region=x', /not a valid S3 URL/],
    ['s3://id:hunter2@pics?regoin=x', /"regoin"/],
    ['s3://id:hunter2@pics?endpoint=nowhere', /http:\/\//],
  ])('%s is refused without showing the secret', (root, message) => {
    expect(() => readS3Settings(root)).toThrow(message);
    expect(() => readS3Settings(root)).not.toThrow(/hunter2/);
  });

  test('names the install command when the SDK is missing', async () => {
    const hook = `export const resolve = (name, context, next) => next(name.replace('@aws-sdk/client-s3', 'not-installed'), context);`;
    const output = await runScript(
      `require('node:module').register('data:text/javascript,' + encodeURIComponent(input.hook));
       await require('./dist/disks/open-disk').openDisk(input.root).catch((error) => console.log(error.code, error.message));`,
      { input: { hook, root: s3.url() } },
    );
    expect(output).toMatch(/^MISSING_PEER .*npm install @aws-sdk\/client-s3/);
  });
});
