// Streams 1 GiB into the file cache and out again, and reports the memory that this adds. Then it measures how long
// one large put and get hold up the event loop, beside hashing the same bytes in one go.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { FileCache } from '@medusa/cache-file';

const MIB = 1024 * 1024;
const STREAM_BYTES = 1024 * MIB;
const CHUNK_BYTES = 64 * 1024;
const MEMORY_TARGET_MIB = 100;
const ENTRY_BYTES = 256 * MIB;
const STALL_TARGET = 0.1;

const root = mkdtempSync(join(tmpdir(), 'medusa-benchmark-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));
const cache = new FileCache(root);

async function addedByStream() {
  const [sent, received] = [createHash('sha1'), createHash('sha1')];
  const noise = randomBytes(CHUNK_BYTES);
  // Each chunk is a buffer of its own, as a socket or a file gives them.
  function* source() {
    for (let offset = 0; offset < STREAM_BYTES; offset += CHUNK_BYTES) {
      const chunk = Buffer.from(noise);
      chunk.writeUInt32LE(offset);
      sent.update(chunk);
      yield chunk;
    }
  }
  const before = process.memoryUsage.rss();
  await pipeline(source, await cache.putStream('benchmark', 'stream'));
  for await (const chunk of await cache.getStream('benchmark', 'stream')) received.update(chunk);
  const peak = process.resourceUsage().maxRSS * 1024;
  assert.equal((await cache.getMeta('benchmark', 'stream')).size, STREAM_BYTES);
  assert.deepEqual(received.digest(), sent.digest());
  await cache.clear();
  return (peak - before) / MIB;
}

async function stallByEntry() {
  const data = Buffer.alloc(ENTRY_BYTES, randomBytes(1021));
  const start = performance.now();
  createHash('md5').update(data).digest();
  const inOneGo = performance.now() - start;

  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  // The monitor sees a stall only between two of its samples.
  await sleep(10);
  await cache.put('benchmark', 'entry', data);
  const found = await cache.get('benchmark', 'entry');
  await sleep(10);
  delays.disable();
  assert.ok(found.equals(data));
  return { longest: delays.max / 1e6, inOneGo };
}

const added = await addedByStream();
const share = ((added * MIB) / STREAM_BYTES).toFixed(3);
console.log(
  `A 1 GiB stream, in and out: ${added.toFixed(0)} MiB added, ${share} of its size (target: under ${MEMORY_TARGET_MIB} MiB)`,
);

const { longest, inOneGo } = await stallByEntry();
console.log(
  `A 256 MiB put and get: the longest stall is ${longest.toFixed(1)} ms, ` +
    `${(longest / inOneGo).toFixed(3)} of hashing it in one go (target: under ${STALL_TARGET})`,
);

if (added >= MEMORY_TARGET_MIB || longest / inOneGo >= STALL_TARGET) process.exitCode = 1;
