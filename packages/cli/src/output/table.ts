import Table from 'cli-table3';
import { escapeControls } from './escape';
import { toText } from './value-text';

const isNumber = (value: unknown): boolean => typeof value === 'number' || typeof value === 'bigint';

/** Rows in a frame, for people to read. Numbers stand to the right. */
export function drawTable(columns: readonly string[], rows: readonly (readonly unknown[])[]): string {
  const table = new Table({
    head: columns.map(escapeControls),
    colAligns: columns.map((_, index) => (rows.some((row) => isNumber(row[index])) ? 'right' : 'left')),
    style: { head: [], border: [], compact: true },
  });
  for (const row of rows) table.push(row.map((value) => (value == null ? 'NULL' : escapeControls(toText(value)))));
  return `${table.toString()}\n`;
}
