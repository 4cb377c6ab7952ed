import type { Column } from '../../api/schema';
import type { Session } from '../../connection/session';
import { detailsOf } from '../../schema/column';
import { buildTable } from '../../schema/table';
import { columnTag } from '../../schema/tags';
import type { Backend } from '../backend';
import { COLLATION, defaultLiteral } from './literals';

export async function columnsOf(backend: Backend, session: Session, table: string): Promise<readonly Column[]> {
  const spec = await backend.describe(session, table);
  return spec ? buildTable(backend, spec).columns : [];
}

export function typeOf(column: Column, type = column.nativeType): string {
  return /char|text/.test(type) ? `${type} character set utf8mb4 collate ${COLLATION}` : type;
}

export function definition(column: Column, type?: string): string {
  if (column.autoIncrement) return `${column.quotedName} bigint not null auto_increment`;
  const fallback = column.hasDefault ? ` default ${defaultLiteral(detailsOf(column).spec.rawDefault)}` : '';
  return `${column.quotedName} ${typeOf(column, type)} ${column.nullable ? 'null' : 'not null'}${fallback} comment '${columnTag(column)}'`;
}

/** The type of a text or binary column that an index holds whole. */
export function keyType({ kind }: Column, size: number): string {
  return `${kind === 'text' ? 'varchar' : 'varbinary'}(${size})`;
}
