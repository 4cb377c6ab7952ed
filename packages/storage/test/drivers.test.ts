import { runScript } from '@medusa/testing';
import { conformance, insert } from './support/harness';

conformance('drivers', (t) => {
  test('rows read the same where code generation is forbidden, through knex too', async () => {
    const table = await t.table({
      text: 'text',
      big: 'bigint',
      real: 'real',
      at: 'date',
      json: 'json',
      blob: 'binary',
    });
    const values = { text: 'é😀', big: 4611686018427388000n, real: 5e-324, at: new Date(1), json: { a: [1] } };
    await insert(t.storage, table, [{ ...values, blob: Buffer.from([0, 255]) }]);
    const script = `const storage = await require('@medusa/storage').connect(input.url, input.options);
      const sql = 'select * from ' + input.table;
      const read = [await storage.query(sql), await storage.query(sql + ' where id = ?', [1])];
      for await (const { rows } of storage.stream(sql)) read.push(rows);
      console.dir([read, await storage.knex(input.table).select('text')], { depth: null });
      await storage.close();`;
    const input = { url: t.url, options: t.target.options, table: table.name };
    const usual = await runScript(script, { input });
    expect(usual.match(/é😀/g)).toHaveLength(4);
    const env = { NODE_OPTIONS: '--disallow-code-generation-from-strings' };
    expect(await runScript(script, { input, env })).toBe(usual);
  });

  if (t.target.dialect === 'mariadb') {
    test.each([
      ['3.9.9', /needs mysql2 3.25 or later, and 3.9.9 is installed/],
      ['3.24.6', /needs mysql2 3.25 or later, and 3.24.6 is installed/],
      ['3.25.0', /^connected/],
      ['3.100.0', /^connected/],
    ])('a mysql2 that says it is %s', async (version, outcome) => {
      const script = `require('mysql2/package.json').version = input.version;
        const connecting = require('@medusa/storage').connect(input.url);
        console.log(await connecting.then((storage) => storage.close().then(() => 'connected'), String));`;
      expect(await runScript(script, { input: { url: t.url, version } })).toMatch(outcome);
    });
  }
});
