import type { Session } from '../../connection/session';
import type { NewIndex, Step, TableStep } from '../../schema/plan';
import type { Backend } from '../backend';
import { nameList } from '../common';
import { convertedValue } from '../conversion';
import { columnsOf, definition, keyType, typeOf } from './columns';
import { addForeignKey, dropForeignKey } from './foreign-keys';
import { keyParts, keyShare, readIndexes } from './indexes';
import { asText, COLLATION, jsonString, literal, quote, textForm } from './literals';

const SHADOW = quote('medusa#widening');

export async function apply(backend: Backend, session: Session, step: Step): Promise<void> {
  if (step.type === 'widen') await widen(backend, session, step);
  else if (step.type === 'foreignKey') await addForeignKey(backend, session, step.table, step.key);
  else if (step.type === 'dropForeignKey') await dropForeignKey(backend, session, step.table, step.key);
  else if (step.type !== 'index') await session.run(statement(step));
  else {
    // A key column that this same plan made is shorter than its draft says.
    const present = await columnsOf(backend, session, step.table);
    const columns = step.index.columns.map((draft) => present.find(({ name }) => name === draft.name) ?? draft);
    await session.run(statement({ ...step, index: { ...step.index, columns } }));
  }
}

function statement(step: Exclude<TableStep, { type: 'widen' }>): string {
  const table = quote(step.table);
  switch (step.type) {
    case 'create': {
      // A primary key must be whole, so that other tables can refer to it.
      const share = keyShare(step.primaryKey);
      const parts = step.columns.map((column) => {
        const size = share(column);
        return definition(column, size === undefined ? column.nativeType : keyType(column, size));
      });
      if (step.primaryKey.length > 0) parts.push(`primary key (${nameList(step.primaryKey)})`);
      parts.push(...step.unique.map(indexClause));
      return `create table ${table} (${parts.join(', ')}) engine = InnoDB, row_format = dynamic, character set utf8mb4, collate ${COLLATION}`;
    }
    case 'add':
      return `alter table ${table} ${step.columns.map((column) => `add column ${definition(column)}`).join(', ')}`;
    case 'index':
      return `alter table ${table} add ${indexClause(step.index)}`;
    case 'dropIndex':
      return `alter table ${table} drop index ${quote(step.name)}`;
    case 'dropColumn':
      return `alter table ${table} drop column if exists ${SHADOW}, drop column ${quote(step.name)}`;
    case 'drop':
      return `drop table ${table}`;
  }
}

function indexClause({ name, columns, unique, comment }: NewIndex): string {
  const kind = name === 'PRIMARY' ? 'primary key' : `${unique ? 'unique ' : ''}index ${quote(name)}`;
  return `${kind} (${keyParts(columns)})${comment ? ` comment ${literal(comment)}` : ''}`;
}

/**
 * A hidden generated column holds the converted values, and follows every write. One atomic statement then puts it in
 * the old column's place. If the process dies in between, the table is as it was, and the next widening clears up.
 */
async function widen(
  backend: Backend,
  session: Session,
  { table: name, from, to }: Extract<Step, { type: 'widen' }>,
): Promise<void> {
  const columns = await columnsOf(backend, session, name);
  const indexes = (await readIndexes(session, name))
    .filter((rows) => rows.some((row) => row.column === from.name))
    .map((rows): NewIndex => {
      const parts = rows.flatMap((row) =>
        row.column === from.name ? to : (columns.find((column) => column.name === row.column) ?? []),
      );
      return { name: rows[0].name, columns: parts, unique: !rows[0].repeats, comment: rows[0].comment };
    });
  const alter = async (changes: string[]): Promise<unknown> =>
    session.run(`alter table ${quote(name)} ${changes.join(', ')}`);
  const swap = (changes: string[]): Promise<unknown> =>
    alter([
      ...indexes.map((index) => `drop index ${quote(index.name)}`),
      ...changes,
      ...indexes.map((index) => `add ${indexClause(index)}`),
    ]);
  const clearUp = `drop column if exists ${SHADOW}`;

  if (from.kind === 'null' || to.kind === 'real') return void (await swap([clearUp, `modify ${definition(to)}`]));
  const value = convertedValue(from, to.kind, {
    text: (column) => asText(textForm(column.quotedName, column)),
    base64: (column) => `replace(to_base64(${column.quotedName}), char(10 using utf8mb4), '')`,
    jsonString,
    concat: (parts) => `concat(${parts.join(', ')})`,
  });
  await alter([clearUp]);
  await alter([`add column ${SHADOW} ${typeOf(to)} as (${value}) persistent invisible after ${from.quotedName}`]);
  try {
    await swap([`drop column ${from.quotedName}`, `change ${SHADOW} ${definition(to)}`]);
  } catch (error) {
    await alter([clearUp]).catch(() => undefined);
    throw error;
  }
}
