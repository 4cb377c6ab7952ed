import type { Column, ForeignKey, Table } from '@medusa/storage';
import { distinctNames } from '../values/names';

/** Mermaid takes only a plain word for a name, and reads a few words as its own. */
function word(name: string): string {
  const plain = name.replace(/\W/g, '_');
  const isOwn = /^(?:pk|fk|uk|to|one|many|u|style|class|classDef|end|subgraph|direction|erDiagram|accTitle|accDescr)$/i;
  return /^[A-Za-z_]/.test(plain) && !isOwn.test(plain) ? plain : `_${plain}`;
}

/** Any text, with what Mermaid would act on written as its entity codes. */
const label = (text: string): string =>
  `"${text.replace(/[\p{Cc}"#%&<>\\`~]/gu, (mark) => `#${mark.charCodeAt(0)};`)}"`;

const isUnique = ({ primaryKey, indexes }: Table, columns: readonly string[]): boolean =>
  [primaryKey, ...indexes.filter((index) => index.unique).map((index) => index.columns)].some(
    (key) => key.length > 0 && key.every((name) => columns.includes(name)),
  );

function attribute(table: Table, { name, kind }: Column, shown: string): string {
  const isKey = table.primaryKey.includes(name);
  const keys = [
    isKey && 'PK',
    table.foreignKeys.some((key) => key.columns.includes(name)) && 'FK',
    !isKey && isUnique(table, [name]) && 'UK',
  ];
  return `    ${[kind, shown, keys.filter(Boolean).join(', '), shown !== name && label(name)].filter(Boolean).join(' ')}`;
}

/** A dotted line is a relation that is recorded, but that the database does not enforce. */
function line(table: Table, { columns, enforced }: ForeignKey): string {
  const parent = columns.some((name) => table.column(name)?.nullable) ? '|o' : '||';
  return `${parent}${enforced ? '--' : '..'}${isUnique(table, columns) ? 'o|' : 'o{'}`;
}

/** An entity-relationship diagram, with a line for each foreign key between these tables. */
export function drawMermaid(tables: readonly Table[]): string {
  const words = distinctNames(tables.map((table) => word(table.name)));
  const entities = new Map(tables.map((table, index) => [table.name, words[index]]));
  const lines = ['erDiagram'];
  for (const table of tables) {
    const entity = entities.get(table.name);
    const shown = distinctNames(table.columns.map((column) => word(column.name)));
    lines.push(`  ${entity}${entity === table.name ? '' : `[${label(table.name)}]`} {`);
    lines.push(...table.columns.map((column, index) => attribute(table, column, shown[index] as string)), '  }');
  }
  for (const table of tables) {
    for (const key of table.foreignKeys.filter((each) => entities.has(each.table))) {
      lines.push(
        `  ${entities.get(key.table)} ${line(table, key)} ${entities.get(table.name)} : ${label(key.columns.join(', '))}`,
      );
    }
  }
  return `${lines.join('\n')}\n`;
}
