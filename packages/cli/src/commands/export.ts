import type { Storage, Table } from '@medusa/storage';
import { Option, type Command } from 'commander';
import { addDatabaseOptions, withDatabase, type DatabaseOptions } from '../database';
import { formatRows, type Batches, type OutputFormat } from '../output/formats';
import { findTable } from '../sql/tables';
import type { Terminal } from '../terminal';
import { examples } from './help';

/** Every row, in the order of the key, with each value as its column's kind has it. */
async function* rowsOf(storage: Storage, table: Table): Batches {
  const select = `select ${table.columns.map((column) => `t.${column.quotedName}`).join(', ')} from ${table.quotedName} t`;
  const order = table.primaryKey.map((name) => `t.${storage.dialect.quote(name)}`).join(', ');
  const columns = table.columns.map((column) => column.name);
  // `stream` has already decoded the values whose type the database itself tells.
  const { decoders } = await storage.readNamed({ sql: `${select} limit 0` }, []);
  for await (const { rows } of storage.stream(order ? `${select} order by ${order}` : select)) {
    for (const [index, { decode }] of table.columns.entries()) {
      if (!decode || decoders[index]) continue;
      for (const row of rows) if (row[index] !== null) row[index] = decode(row[index]);
    }
    yield { columns, rows };
  }
}

export function define(command: Command, terminal: Terminal): void {
  addDatabaseOptions(command)
    .argument('<table>', 'a table or a view')
    .addOption(new Option('--format <format>', 'the output').choices(['json', 'jsonl', 'csv']).default('json'))
    .option('--raw', 'in CSV, leave text that a spreadsheet would run as a formula as it is')
    .addHelpText('after', examples('medusa export books --format csv > books-copy.csv'))
    .action((name: string, options: DatabaseOptions & { format: OutputFormat; raw?: boolean }) =>
      withDatabase(options, terminal, { readOnly: true }, async (storage) => {
        const rows = rowsOf(storage, await findTable(storage, name));
        for await (const text of formatRows(rows, options.format, options.raw)) await terminal.write(text);
      }),
    );
}
