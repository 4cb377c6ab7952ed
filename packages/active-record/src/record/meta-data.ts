import type { RelationDeclarations } from '@medusa/flex-model';
import type { ModelType } from '@medusa/flex-model/engine';
import type { Column, Table } from '@medusa/storage';

export interface MetaData {
  readonly tableSchema: Table;
  readonly columns: Readonly<Record<string, Column>>;
  readonly primaryKey: readonly string[];
  readonly relations: RelationDeclarations;
  /** The columns' defaults, where those are constants. */
  readonly attributeDefaults: Readonly<Record<string, unknown>>;
}

export function metaDataOf(type: ModelType, table: Table): MetaData {
  const withDefault = table.columns.filter(({ defaultValue }) => defaultValue !== undefined && defaultValue !== null);
  return {
    tableSchema: table,
    columns: Object.fromEntries(table.columns.map((column) => [column.name, column])),
    primaryKey: type.keyIn(table),
    relations: type.modelClass.relations ?? {},
    attributeDefaults: Object.fromEntries(withDefault.map(({ name, defaultValue }) => [name, defaultValue])),
  };
}
