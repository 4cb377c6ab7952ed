import { describeEachDatabase } from '@medusa/testing';
import { connect, db } from '../../src';
import { Bindings, compileConditional } from '../../src/engine';

export const ID = { name: 'id', kind: 'integer', autoIncrement: true } as const;

let tableCount = 0;

/** The conformance suite: one body, run on every driver, with one database for each file. */
export function conformance(title, suite) {
  describeEachDatabase(title, (target, open) => {
    const opened = [];
    const context = {
      target,
      open,
      /** Another connection, which knows nothing of what the first has cached. */
      async connect(options = {}, url = context.url) {
        const storage = await connect(url, { ...target.options, ...options });
        opened.push(storage);
        return storage;
      },
      pick: (byDialect) => byDialect[target.dialect] ?? byDialect.other,
      /** Makes a table with an `id` and these columns, given as `name: kind` or `name: definition`. */
      async table(columns, extra = {}, storage = context.storage) {
        const table = `t${++tableCount}`;
        const definitions = Object.entries(columns).map(([name, kind]) => ({
          name,
          ...(typeof kind === 'string' ? { kind } : kind),
        }));
        await storage.schema.change([{ type: 'createTable', table, columns: [ID, ...definitions], ...extra }]);
        return storage.schema.peek(extra.table ?? table);
      },
    };
    beforeAll(async () => {
      context.url = (await open()).url;
      context.storage = await context.connect();
    });
    afterAll(async () => {
      for (const storage of opened) await storage.close();
    });
    suite(context);
  });
}

/** Inserts objects that all have the same keys. */
export function insert(storage, table, objects, options?) {
  const columns = Object.keys(objects[0]).map((name) => table.column(name));
  const rows = objects.map((object) =>
    columns.map((column) => (object[column.name] === null ? null : column.encode(object[column.name]))),
  );
  return storage.insert(table, columns, rows, options);
}

/** Reads as the model engine does. */
export async function select(storage, table, conditional = db.and()) {
  const { dialect } = storage;
  const bindings = new Bindings(dialect);
  const resolve = ({ name }) => {
    const column = table.column(name);
    return column ? { sql: `t.${column.quotedName}`, column } : { sql: 'null' };
  };
  const where = compileConditional(conditional, { dialect, bindings, resolve });
  const sql = `select ${dialect.selectAll('t', table, 0)} from ${table.quotedName} t where ${where} order by t.${table.columns[0].quotedName}`;
  const rows = await storage.read({ sql, expects: { tables: [table], columns: table.columns } }, bindings.values);
  return rows.map((row) =>
    Object.fromEntries(
      table.columns.map(({ name, decode }, at) => [name, row[at] === null || !decode ? row[at] : decode(row[at])]),
    ),
  );
}

export async function valuesOf(storage, name, column = 'v') {
  return (await select(storage, await storage.schema.refresh(name))).map((row) => row[column]);
}

export function signal() {
  let fire;
  const fired = new Promise<void>((resolve) => (fire = resolve));
  return { fire, fired };
}
