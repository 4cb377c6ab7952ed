// Streaming memory, cached presets and paging in @medusa/media.
// Usage: node media.mjs [URL of an empty database, to page in that alone]
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, get, request } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { FileCache } from '@medusa/cache-file';
import { openMediaLibrary } from '@medusa/media';
import { connect } from '@medusa/storage';
import { middle, workFolder } from './lib/command-line.mjs';

const sharp = createRequire(createRequire(import.meta.url).resolve('@medusa/media'))('sharp');

const MiB = 2 ** 20;
const folder = workFolder();
const [database] = process.argv.slice(2);

function report(label, figure, target, isMet) {
  console.log(`${label}: ${figure} (target: ${target})${isMet ? '' : ' MISSED'}`);
  if (!isMet) process.exitCode = 1;
}

async function medianMs(runs, work) {
  const times = [];
  for (let run = -Math.ceil(runs / 3); run < runs; run++) {
    const start = performance.now();
    await work();
    if (run >= 0) times.push(performance.now() - start);
  }
  return middle(times);
}

async function withLibrary(name, work) {
  const storage = await connect(database ?? `sqlite:${join(folder, `${name}.db`)}`);
  const library = await openMediaLibrary({
    storage,
    root: join(folder, name),
    cache: new FileCache(join(folder, 'cache')),
    presets: { card: { width: 600, format: 'webp' } },
    authorize: () => true,
  });
  await work(library, (path) => library.handler(new Request(`http://localhost${path}`)));
  await library.close();
  await storage.close();
}

/** The client runs in this process too, so the figure errs on the high side. */
async function streaming(library) {
  const server = createServer(library.nodeHandler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const block = randomBytes(MiB).fill(0, 0, 64);

  async function roundTrip(mebibytes) {
    const [sent, received] = [createHash('md5'), createHash('md5')];
    const headers = { 'content-type': 'multipart/form-data; boundary=edge-of-the-file' };
    const upload = request(`${origin}/media/api/items`, { method: 'POST', headers });
    const answered = once(upload, 'response');
    await pipeline(async function* () {
      yield '--edge-of-the-file\r\ncontent-disposition: form-data; name="file"; filename="large.bin"\r\n\r\n';
      for (let count = 0; count < mebibytes; count++) {
        sent.update(block);
        yield block;
      }
      yield '\r\n--edge-of-the-file--\r\n';
    }, upload);
    const { file } = await json((await answered)[0]);
    const [download] = await once(get(origin + file.url), 'response');
    for await (const chunk of download) received.update(chunk);
    assert.deepEqual([file.size, received.digest('hex')], [mebibytes * MiB, sent.digest('hex')]);
  }

  await roundTrip(1);
  const before = process.memoryUsage.rss();
  await roundTrip(1024);
  const added = (process.resourceUsage().maxRSS * 1024 - before) / MiB;
  report('1 GiB up and down over HTTP, added memory', `${added.toFixed(0)} MiB`, 'under 150 MiB', added < 150);
  server.close().closeAllConnections();
}

async function presets(library, send) {
  const noise = { type: 'gaussian', mean: 128, sigma: 60 };
  const grain = await sharp({ create: { width: 450, height: 300, channels: 3, noise } })
    .png()
    .toBuffer();
  const original = await sharp(grain).resize(1800, 1200).jpeg().toBuffer();
  const url = (await library.add(original)).createUrl('card');
  const render = () => sharp(original).resize({ width: 600 }).webp().toBuffer();
  const serve = async () => Buffer.from(await (await send(url)).arrayBuffer());
  assert.deepEqual(await serve(), await render());
  const ratio = (await medianMs(15, render)) / (await medianMs(200, serve));
  report('A cached preset of an 1800 by 1200 JPEG, against sharp', `${ratio.toFixed(1)}x as fast`, '10x', ratio >= 10);
}

/** Of all items, 200 stay in one small folder, 200 at the top level, and the rest go to one that grows. */
async function paging(library, send) {
  const { storage } = library;
  const [small, growing] = [await library.createFolder('small'), await library.createFolder('growing')];
  const sample = await library.add(Buffer.from('x'), { folder: growing });
  let lastId = sample.id;

  async function insert(name, rows) {
    const table = await storage.schema.table(name);
    const columns = Object.keys(rows[0]).map((column) => table.column(column));
    const encode = (row) =>
      columns.map((column) => (row[column.name] === null ? null : column.encode(row[column.name])));
    await storage.transaction(() => storage.insert(table, columns, rows.map(encode)));
  }

  async function growTo(total) {
    const ids = Array.from({ length: total - lastId }, () => ++lastId);
    const parentOf = (id) => (id > 10_000 || id % 50 > 1 ? growing.id : id % 50 === 0 ? small.id : null);
    await insert(
      'p3_media',
      ids.map((id) => ({ id, title: `File ${id}`, type: 1, path: sample.path, size: 1 })),
    );
    await insert(
      'p3_media_meta',
      ids.map((id) => ({ id, treeParent_id: parentOf(id) })),
    );
    const times = {};
    for (const [name, id] of Object.entries({
      'a small folder': small.id,
      'the top level': null,
      'a folder that grows with it': growing.id,
    })) {
      times[name] = await medianMs(90, async () => {
        const { items } = await (await send(`/media/api/items?folder=${id ?? ''}`)).json();
        assert.deepEqual([items.length, items[47].parent], [48, id]);
      });
    }
    return times;
  }

  const [few, many] = [await growTo(10_000), await growTo(100_000)];
  for (const name of Object.keys(few)) {
    const ratio = many[name] / few[name];
    report(
      `A page of ${name}, 100,000 items against 10,000`,
      `${ratio.toFixed(2)}x the time`,
      'at most 2x',
      ratio <= 2,
    );
  }
}

if (!database) {
  await withLibrary('streaming', streaming);
  await withLibrary('presets', presets);
}
await withLibrary('paging', paging);
