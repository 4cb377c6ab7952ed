import { setTimeout as sleep } from 'node:timers/promises';
import { startScript } from '@medusa/testing';
import { StaleSchemaError } from '../src';
import { conformance, select } from './support/harness';

const COLUMNS = [...'abcdef'];
const NEXT = { integer: 'real', real: 'text', text: 'json' };

const WRITER = `
  const storage = await require('@medusa/storage').connect(input.url, input.options);
  for (let n = input.from; ; ) {
    const table = await storage.schema.table(input.table);
    const columns = table.columns.slice(1);
    const stored = await storage.transaction(async () => {
      if (!(await storage.schema.isCurrent([table]))) return false;
      // As text, which is what the numbers will be by the time their column is JSON.
      const row = columns.map((column) => column.encode(column.kind === 'json' ? String(n) : n));
      await storage.insert(table, columns, [row]);
      return storage.insert(table, columns, [row]);
    });
    if (stored) console.log(n++);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }`;

const WIDENER = `
  const storage = await require('@medusa/storage').connect(input.url, input.options);
  for (let done = false; !done; console.log('changed')) {
    await storage.schema.change(async () => {
      const column = (await storage.schema.refresh(input.table)).columns.slice(1).find(({ kind }) => kind !== 'json');
      done = !column;
      return done ? [] : [{ type: 'widenColumn', table: input.table, column: column.name, kind: input.next[column.kind] }];
    });
  }
  await storage.close();`;

conformance('races', (t) => {
  test('while processes write, widen and are killed, no row is misread, lost or half stored', async () => {
    const { name } = await t.table(Object.fromEntries(COLUMNS.map((column) => [column, 'integer'])));
    const start = (script, more) =>
      startScript(script, { input: { url: t.url, options: t.target.options, table: name, ...more } });
    const spoke = ({ child, ended }) =>
      Promise.race([ended, new Promise((resolve) => child.stdout.once('data', resolve))]);
    const read = async () => {
      const table = await t.storage.schema.table(name);
      const rows = await select(t.storage, table).catch((error) =>
        error instanceof StaleSchemaError ? undefined : Promise.reject(error),
      );
      if (!rows) return read();
      const fits = (row) =>
        table.columns
          .slice(1)
          .every((column) => row[column.name] === (/text|json/.test(column.kind) ? String : Number)(row.a));
      expect(rows.filter((row) => !fits(row) || !/^\d+$/.test(row.a))).toEqual([]);
      return rows;
    };

    const writers = [1e6, 2e6].map((from) => start(WRITER, { from }));
    try {
      await Promise.all(writers.map(spoke));
      for (const lifetime of [0, 10, 25, Infinity]) {
        const widener = start(WIDENER, { next: NEXT });
        await spoke(widener);
        if (lifetime < Infinity) setTimeout(() => widener.child.kill('SIGKILL'), lifetime);
        while (widener.child.exitCode === null && widener.child.signalCode === null) await read().then(() => sleep(5));
        expect((await widener.ended).stderr).toBe('');
      }
    } finally {
      for (const { child } of writers) child.kill('SIGKILL');
    }

    const results = await Promise.all(writers.map((writer) => writer.ended));
    expect(results.map((result) => result.stderr)).toEqual(['', '']);
    const counts = new Map();
    for (const row of await read()) counts.set(row.f, (counts.get(row.f) ?? 0) + 1);
    expect(t.storage.schema.peek(name).column('f').kind).toBe('json');
    expect(new Set(counts.values())).toEqual(new Set([2]));
    expect(results.flatMap((result) => result.stdout.trim().split('\n')).filter((n) => !counts.has(n))).toEqual([]);
  });
});
