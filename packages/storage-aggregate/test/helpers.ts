import { connect } from '@medusa/storage';
import { runScript } from '@medusa/testing';

export const hasCode = (code) => expect.objectContaining({ code });

/** Connects for the length of a suite. */
export function useDatabase(target, open) {
  const context = {
    storage: undefined,
    url: undefined,
    /** The statements that `work` sends. */
    async queriesOf(work) {
      const queries = [];
      const listener = ({ sql }) => queries.push(sql);
      context.storage.on('query', listener);
      await work().finally(() => context.storage.off('query', listener));
      return queries;
    },
    /** Runs `work` in a transaction that then rolls back. */
    async rolledBack(work) {
      const transaction = context.storage.transaction(async () => {
        await work();
        throw new Error('Undo');
      });
      await expect(transaction).rejects.toThrow('Undo');
    },
    /** Runs `source` in four processes, which start it at the same moment. Each has its `index`. */
    async inFourProcesses(source) {
      await context.storage.knex.schema.dropTableIfExists('arrived');
      await context.storage.knex.schema.createTable('arrived', (table) => table.integer('process'));
      const script = `const { connect, db } = require('@medusa/storage');
        const { Aggregate, Element, Settings } = require('@medusa/storage-aggregate');
        const { index } = input;
        const storage = await connect(input.url, input.options);
        await storage.execute('insert into arrived values (?)', [index]);
        while ((await storage.query('select * from arrived')).length < 4) await new Promise((go) => setTimeout(go, 5));
        ${source}
        await storage.close();`;
      const input = { url: context.url, options: target.options };
      await Promise.all([0, 1, 2, 3].map((index) => runScript(script, { input: { ...input, index } })));
    },
  };
  beforeAll(async () => {
    context.url = (await open()).url;
    context.storage = await connect(context.url, target.options);
  });
  afterAll(() => context.storage.close());
  return context;
}
