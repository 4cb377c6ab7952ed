import { Flex, type FieldDeclaration } from '@medusa/flex-model';
import type { FrozenColumn, FrozenTable } from '../schema/snapshot';
import { block, Code, inline } from './literal';
import { isMany, isUniqueAlone, method, relationsField, type Style } from './model';

function fieldOf(table: FrozenTable, column: FrozenColumn): FieldDeclaration {
  const { name, kind, length, precision, scale, nullable, autoIncrement, traits } = column;
  return {
    // The database that was frozen may take more than the stand-in kind does.
    type: kind === 'null' || traits?.untyped ? undefined : kind === 'text' ? 'string' : kind,
    ...{ length, precision, scale },
    nullable: nullable || autoIncrement ? undefined : false,
    unique: isUniqueAlone(table, name) || undefined,
    default: column.default,
  };
}

function entryOf(table: FrozenTable, column: FrozenColumn): [string, unknown] {
  const field = fieldOf(table, column);
  // Under a key such as `constructor`, TypeScript would widen the type's name to `string`.
  return [column.name, column.name in Object.prototype ? new Code(`${inline(field)} as const`) : field];
}

export const style: Style = {
  package: '@medusa/flex-model',
  baseClass: 'Flex',
  isInherited: (name) => name in Flex.prototype,

  typeImports: ({ relations }) => [
    ...(relations.some(isMany) ? ['Collection'] : []),
    'FieldDeclarations',
    ...(relations.length > 0 ? ['RelationDeclarations'] : []),
  ],

  statics(model) {
    const { table } = model;
    const fields = Object.fromEntries(table.columns.map((column) => entryOf(table, column)));
    return [
      `${block('  static override fields: FieldDeclarations = ', fields)};`,
      ...relationsField(model, ': RelationDeclarations'),
    ];
  },

  relationType: (relation) =>
    isMany(relation) ? `() => Collection<${relation.targetClass}>` : `${relation.targetClass} | null`,

  relationAccessors(relation) {
    const { name, accessor, targetClass } = relation;
    const one = `${targetClass} | null`;
    const [given, taken] = isMany(relation) ? [`${targetClass}[]`, `Iterable<${targetClass}>`] : [one, one];
    return [
      method(`get${accessor}(): Promise<${given}>`, `return this.getRelated(${inline(name)});`),
      method(`set${accessor}(value: ${taken}): this`, `return this.setRelated(${inline(name)}, value);`),
    ];
  },
};
