import type { Column, Table } from '@medusa/storage';
import { Option, type Command } from 'commander';
import { addDatabaseOptions, withDatabase, type DatabaseOptions } from '../database';
import { escapeControls } from '../output/escape';
import { drawMermaid } from '../output/mermaid';
import { drawTable } from '../output/table';
import { toJson } from '../output/value-text';
import { findTable } from '../sql/tables';
import type { Terminal } from '../terminal';
import { examples } from './help';

function remarks({ primaryKey, indexes, foreignKeys }: Table, column: Column): string {
  const { name } = column;
  const shared = (names: readonly string[]): string => (names.length > 1 ? ` (${names.join(', ')})` : '');
  return [
    ...(primaryKey.includes(name) ? [`primary key${shared(primaryKey)}`] : column.nullable ? [] : ['not null']),
    ...(column.autoIncrement ? ['auto-increment'] : []),
    ...(column.generated ? ['generated'] : []),
    ...(column.defaultValue === undefined ? [] : [`default ${toJson(column.defaultValue)}`]),
    ...indexes
      .filter(({ columns }) => columns[0] === name)
      .map(({ unique, columns }) => `${unique ? 'unique' : 'indexed'}${shared(columns)}`),
    ...foreignKeys
      .filter(({ columns }) => columns.includes(name))
      .map((key) => `→ ${key.table}.${key.referencedColumns[key.columns.indexOf(name)]}`),
  ].join(', ');
}

function asTables(tables: readonly Table[]): string {
  const drawn = tables.map((table) => {
    const rows = table.columns.map((column) => [column.name, column.kind, column.nativeType, remarks(table, column)]);
    return `${escapeControls(table.name)}\n${drawTable(['column', 'kind', 'database type', 'notes'], rows)}`;
  });
  return drawn.join('\n');
}

function asJson(tables: readonly Table[]): string {
  const described = tables.map(({ name, columns, primaryKey, indexes, foreignKeys }) => ({
    name,
    columns: columns.map(({ name, kind, nativeType, nullable, autoIncrement, length, precision, scale }) => ({
      ...{ name, kind, nativeType, nullable, autoIncrement, length, precision, scale },
    })),
    primaryKey,
    indexes,
    foreignKeys,
  }));
  return `${JSON.stringify({ tables: described }, null, 2)}\n`;
}

const FORMATS = { table: asTables, json: asJson, mermaid: drawMermaid };

export function define(command: Command, terminal: Terminal): void {
  addDatabaseOptions(command)
    .argument('[table...]', 'only these tables')
    .addOption(new Option('--format <format>', 'the output').choices(Object.keys(FORMATS)).default('table'))
    .addHelpText('after', examples('medusa schema --format mermaid > schema.mmd'))
    .action((names: string[], options: DatabaseOptions & { format: keyof typeof FORMATS }) =>
      withDatabase(options, terminal, { readOnly: true }, async (storage) => {
        const tables: Table[] = [];
        for (const name of names) tables.push(await findTable(storage, name));
        for (const name of names.length > 0 ? [] : await storage.schema.tableNames()) {
          const table = await storage.schema.table(name);
          if (table) tables.push(table);
        }
        if (tables.length === 0) terminal.notice('The database has no tables.');
        await terminal.write(FORMATS[options.format](tables));
      }),
    );
}
