// The steps of docs/scaling.md, in its order.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithServer } from '@medusa/testing';
import { emptyServers, example, node, PICTURE, scratch, startBoard } from './support';

const MEDUSA = example('node_modules/@medusa/cli/bin/medusa.js');
const KNEX = example('node_modules/knex/bin/cli.js');
const KNEXFILE = `module.exports = {
  client: 'pg',
  connection: process.env.MEDUSA_DB,
  migrations: { directory: 'db/migrations' },
};`;

function project() {
  const folder = join(scratch(), 'project');
  mkdirSync(folder);
  symlinkSync(example('node_modules'), join(folder, 'node_modules'));
  writeFileSync(join(folder, 'knexfile.cjs'), KNEXFILE);
  return folder;
}

describeWithServer('postgres', 'moving to PostgreSQL', () => {
  describeWithServer('redis', 'Redis and S3', () => {
    test('the noticeboard goes on where it was, with a frozen schema', async () => {
      const folder = project();
      const small = await startBoard(folder);
      const { id } = await small.send('POST', '/notices', 'Bike for sale');
      await small.send('POST', `/notices/${id}/replies`, 'How much?');
      await small.send('POST', `/notices/${id}/pictures`, PICTURE);
      await small.send('PUT', '/title', 'Our street');
      const before = await small.send('GET', '/');
      await small.stop();

      const urls = await emptyServers();
      const run = async (...args: string[]) => {
        const result = await node(args, folder, urls);
        if (result.code !== 0)
          throw new Error(`${args.join(' ')} ended with ${result.code}:\n${result.stdout}${result.stderr}`);
        return result.stdout;
      };
      await run(MEDUSA, 'freeze', '--db', 'board.db', '--out', 'db');
      await run(KNEX, 'migrate:latest', '--knexfile', 'knexfile.cjs');
      await run(example('moving/copy-database.mjs'), 'board.db', urls.MEDUSA_DB);
      const verify = [MEDUSA, 'media', 'verify', '--deep'];
      expect(await node(verify, folder, urls)).toMatchObject({ code: 1, stdout: expect.stringMatching(/missing/i) });
      expect(await run(example('moving/copy-files.mjs'), 'media', urls.MEDUSA_MEDIA)).toBe('Files copied: 2\n');
      await run(...verify);
      await run(MEDUSA, 'freeze', '--out', 'db', '--check');

      const large = await startBoard(scratch(), { ...urls, NODE_ENV: 'production' });
      expect(await large.send('GET', '/')).toEqual({ ...before, composedBy: large.pid });
      expect(String(await large.download(before.notices[0].pictures[0].original))).toBe(PICTURE);

      expect(await large.send('POST', '/notices', 'Sold')).toEqual({ id: id + 1 });
      await large.send('POST', `/notices/${id + 1}/replies`, 'Already?');
      await large.send('POST', `/notices/${id + 1}/pictures`, PICTURE);
      expect(await large.stop()).toEqual({ code: 0, stderr: '' });
    }, 240_000);
  });
});
