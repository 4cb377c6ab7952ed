import { once } from 'node:events';
import { connect as connectSocket, createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { connect } from '@medusa/storage';
import { createDatabase, describeEachDatabase, runScript, startScript } from '@medusa/testing';
import { countRows, filesIn, text, useLibrary } from './support/library';

const OPEN = `
  const storage = await require('@medusa/storage').connect(input.url, input.options);
  const library = await require('@medusa/media').openMediaLibrary({ storage, root: input.root });`;

/** Stands between a client and the test's database server, and can lose the answer to a commit. */
async function startRelay(url) {
  const target = new URL(url);
  const relay = { url: '', losesNextCommit: false, close: () => server.close() };
  const server = createServer((client) => {
    const upstream = connectSocket(
      Number(target.port || (target.protocol === 'postgres:' ? 5432 : 3306)),
      target.hostname,
    );
    let isDoomed = false;
    client.on('data', (bytes) => {
      if (relay.losesNextCommit && /commit(?!ted)/i.test(bytes.toString('latin1')))
        [isDoomed, relay.losesNextCommit] = [true, false];
      upstream.write(bytes);
    });
    upstream.on('data', (bytes) => (isDoomed ? client.destroy() : client.write(bytes)));
    for (const [one, other] of [
      [client, upstream],
      [upstream, client],
    ])
      one.on('error', () => undefined).on('close', () => other.destroy());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(relay, {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href,
  });
}

describeEachDatabase('under faults', (target, openDatabase) => {
  const env = useLibrary(openDatabase);
  const input = (more = {}) => ({ input: { url: env.database.url, options: target.options, root: env.root, ...more } });

  test('processes that open a new library at once, and add and remove the same content, keep every file', async () => {
    const database = await createDatabase(target);
    const script = `${OPEN}
      for (let round = 0; round < 15; round++) {
        const item = await library.add(Buffer.from('shared ' + (round % 2)));
        await library.render(item.id);
        if (round < 14) await library.remove(item);
      }
      await storage.close();`;
    const storage = await connect(database.url, { ...target.options, name: 'raced' });
    try {
      await Promise.all([1, 2, 3].map(() => runScript(script, input({ url: database.url }))));
      const library = await env.open({ storage });
      expect(await library.verify({ deep: true })).toMatchObject({ ok: true, checked: 3, leftOver: [] });
      expect(filesIn(env.root)).toHaveLength(1);
    } finally {
      await storage.close();
      await database.drop();
    }
  });

  test.each([
    [
      'while a file arrives',
      `await library.add((async function* () { yield Buffer.from('half'); await stop(); })());`,
      1,
    ],
    [
      'before the commit of an add',
      `await storage.transaction(async () => { await library.add(Buffer.from('new')); await stop(); });`,
      1,
    ],
    [
      'before the commit of a remove',
      `await storage.transaction(async () => { await library.remove(input.id); await stop(); });`,
      0,
    ],
  ])('a process killed %s leaves no row without its file, and verify finds the rest', async (_when, work, leftOver) => {
    const library = await env.open();
    const { id, path } = await library.add(text('kept'));
    const stop = `const stop = () => { console.log('now'); return new Promise((resolve) => setTimeout(resolve, 120000)); };`;
    const { child, ended } = startScript(`${OPEN}\n${stop}\n${work}`, input({ id }));
    await Promise.race([once(child.stdout, 'data'), ended]);
    child.kill('SIGKILL');
    expect(await ended).toMatchObject({ signal: 'SIGKILL', stderr: '' });
    const report = await library.verify({ deep: true });
    expect([report.ok, report.checked, report.leftOver.length]).toEqual([true, 1, leftOver]);
    expect((await library.verify({ clean: true, olderThan: 0 })).removed).toEqual(report.leftOver);
    expect(filesIn(env.root)).toEqual([path]);
  });

  if (target.dialect === 'sqlite') return;

  test('a commit whose answer is lost keeps its file', async () => {
    const library = await env.open();
    const relay = await startRelay(env.database.url);
    const storage = await connect(relay.url, { name: 'relayed' });
    try {
      const relayed = await env.open({ storage });
      relay.losesNextCommit = true;
      await expect(relayed.add(text('in doubt'))).rejects.toThrow();
      await relayed.close();
      expect(await countRows(env.storage, 'p3_media')).toBe(1);
      expect(await library.verify({ deep: true })).toMatchObject({ ok: true, checked: 1, leftOver: [] });
    } finally {
      await storage.close();
      relay.close();
    }
  });

  test('a transaction that began earlier still sees who else uses a file', async () => {
    const library = await env.open();
    const first = await library.add(text('shared'));
    let begin;
    const second = new Promise((resolve) => (begin = resolve)).then(() => library.add(text('shared')));
    await env.storage.transaction(async () => {
      await countRows(env.storage, 'p3_media');
      begin();
      await second;
      await library.remove(first);
    });
    expect(await library.verify()).toMatchObject({ ok: true, checked: 1 });
    expect(String(await buffer(await library.read(await second)))).toBe('shared');
  });
});
