import { once } from 'node:events';
import { startScript } from '@medusa/testing';
import { BLOG, describeWithTables } from './support/database';

const PROCESSES = 3;

describeWithTables('races between processes', BLOG, (t) => {
  beforeEach(() => t.empty('page', 'post', 'author'));

  /** Each process runs `work`, in which `await meet()` waits for all the others, and gives its result. */
  async function race(work) {
    const source = `
      const { ActiveRecord, connect, optimisticLock, slug } = require('@medusa/active-record');
      const storage = await connect(input.url, input.options);
      let met;
      const meet = () => (met ??= new Promise((resolve) => { process.stdin.once('end', resolve).resume(); console.log('ready'); }));
      console.log(JSON.stringify(await (async () => { ${work} })()));
      await storage.close();`;
    const runs = Array.from({ length: PROCESSES }, () =>
      startScript(source, { input: { url: t.url, options: t.target.options } }),
    );
    await Promise.all(runs.map(({ child, ended }) => Promise.race([once(child.stdout, 'data'), ended])));
    for (const { child } of runs) child.stdin.end();
    const results = await Promise.all(runs.map(({ ended }) => ended));
    expect(results.map(({ stderr }) => stderr).join('')).toBe('');
    return results.map(({ stdout }) => JSON.parse(stdout.split('\n')[1]));
  }

  test('no step of a counter is lost', async () => {
    await t.run(`insert into post (title) values ('a')`);
    const seen = await race(`
      class post extends ActiveRecord {}
      const record = await post.find();
      await meet();
      const seen = [];
      for (let step = 0; step < 15; step++) {
        await post.updateCounters({ views: 1000 });
        await record.saveCounters({ views: 1 });
        seen.push(record.views % 1000);
      }
      return seen;`);
    expect(await t.column('select views from post')).toEqual([PROCESSES * 15 * 1001]);
    expect(new Set(seen.flat()).size).toBe(PROCESSES * 15);
  });

  test('those who lose a race past unique get its validation error', async () => {
    const results = await race(`
      class author extends ActiveRecord {
        static rules = [['email', 'unique']];
        async beforeSave() { await meet(); return true; }
      }
      const record = author.build({ name: 'a', email: 'a@example.com' });
      return [await record.save(), record.getErrors()];`);
    const lost = [false, { email: ['Email "a@example.com" has already been taken.'] }];
    expect(results.sort()).toEqual([lost, lost, [true, {}]]);
    expect(await t.column('select name from author')).toEqual(['a']);
  });

  test('each gets a slug of its own', async () => {
    const slugs = await race(`
      class page extends ActiveRecord {
        static behaviors = { url: slug() };
        async beforeSave() { await meet(); return super.beforeSave(); }
      }
      return (await page.build({ title: 'Same' }).saveOrFail()).slug;`);
    expect(slugs.sort()).toEqual(['same', 'same-2', 'same-3']);
  });

  test('one wins an optimistic lock', async () => {
    await t.run(`insert into page (title, version) values ('a', 1)`);
    const results = await race(`
      class page extends ActiveRecord { static behaviors = { lock: optimisticLock() }; }
      const record = await page.find();
      await meet();
      record.title = 'by ' + process.pid;
      return record.save().catch((error) => error.code);`);
    expect([results.sort(), await t.column('select version from page')]).toEqual([
      ['STALE_MODEL', 'STALE_MODEL', true],
      [2],
    ]);
  });
});
