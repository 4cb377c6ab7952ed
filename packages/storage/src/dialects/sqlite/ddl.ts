import type { Column } from '../../api/schema';
import type { Session } from '../../connection/session';
import type { NewIndex, Step, TableStep } from '../../schema/plan';
import { nameList } from '../common';
import { changeForeignKey } from './foreign-keys';
import { defaultClause, quote } from './literals';
import type { SqliteSession } from './session';
import { widen } from './widen';

export async function apply(session: Session, step: Step): Promise<void> {
  if (step.type === 'widen') return widen(session as SqliteSession, step);
  if (step.type === 'foreignKey' || step.type === 'dropForeignKey')
    return changeForeignKey(session as SqliteSession, step);
  for (const sql of statements(step)) await session.run(sql);
}

function statements(step: Exclude<TableStep, { type: 'widen' }>): string[] {
  const table = quote(step.table);
  switch (step.type) {
    case 'create': {
      const parts = step.columns.map(definition);
      if (step.primaryKey.some((column) => !column.autoIncrement))
        parts.push(`primary key (${nameList(step.primaryKey)})`);
      return [`create table ${table} (${parts.join(', ')})`, ...step.unique.map((index) => createIndex(table, index))];
    }
    case 'add':
      return step.columns.map((column) => `alter table ${table} add column ${definition(column)}`);
    case 'index':
      return [createIndex(table, step.index)];
    case 'dropIndex':
      return [`drop index ${quote(step.name)}`];
    case 'dropColumn':
      return [`alter table ${table} drop column ${quote(step.name)}`];
    case 'drop':
      return [`drop table ${table}`];
  }
}

function definition(column: Column): string {
  const constraint = column.autoIncrement ? ' primary key autoincrement' : column.nullable ? '' : ' not null';
  return `${column.quotedName} ${column.nativeType}${constraint}${defaultClause(column)}`;
}

function createIndex(table: string, { name, columns, unique, comment }: NewIndex): string {
  return `create ${unique ? 'unique ' : ''}index ${quote(name)} on ${table} (${nameList(columns)}${comment ? ` /* ${comment} */` : ''})`;
}
