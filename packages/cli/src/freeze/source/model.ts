import { fileStemOf, type AttributePlan, type ModelPlan, type RelationPlan } from '../models/plan';
import { sameList, type FrozenColumn, type FrozenTable } from '../schema/snapshot';
import { block, Code, comment, inline, LINE_WIDTH, propertyAccess, propertyKey, stringLiteral } from './literal';

/** What differs between the families of models. */
export interface Style {
  readonly package: string;
  readonly baseClass: string;
  /** Whether the base class has a member of this name. */
  readonly isInherited: (name: string) => boolean;
  /** The types that the class's text needs from the package. */
  typeImports(model: ModelPlan): string[];
  /** The static fields that follow `table` and `primaryKey`, each a paragraph. */
  statics(model: ModelPlan): string[];
  /** The type of the relation's property. */
  relationType(relation: RelationPlan): string;
  relationAccessors(relation: RelationPlan): string[];
}

const HEADER = comment('Written by `medusa freeze`. Edit it if you like: an edited file is never overwritten.');

const TYPES: Record<FrozenColumn['kind'], string> = {
  null: 'null',
  boolean: 'boolean',
  integer: 'number',
  real: 'number',
  bigint: 'bigint',
  text: 'string',
  date: 'Date',
  binary: 'Buffer',
  json: 'unknown',
  decimal: 'string',
  day: 'string',
};

function typeOf({ kind, nullable, traits }: FrozenColumn): string {
  if (traits?.untyped || kind === 'json') return 'unknown';
  return nullable && kind !== 'null' ? `${TYPES[kind]} | null` : TYPES[kind];
}

export const isMany = ({ kind }: RelationPlan): boolean => kind === 'hasMany' || kind === 'manyMany';

export const isUniqueAlone = ({ indexes }: FrozenTable, name: string): boolean =>
  indexes.some(({ columns, unique }) => unique && sameList(columns, [name]));

export const method = (signature: string, ...body: string[]): string =>
  [`  ${signature} {`, ...body.map((line) => `    ${line}`), '  }'].join('\n');

export function relationsField({ relations }: ModelPlan, annotation = ''): string[] {
  const declarations = relations.map(({ name, kind, targetClass, key }) => [
    name,
    new Code(`${kind}(() => ${targetClass}, ${inline(key)})`),
  ]);
  const start = `  static override relations${annotation} = `;
  return relations.length > 0 ? [`${block(start, Object.fromEntries(declarations) as object)};`] : [];
}

function attributeAccessors({ column, accessor, isProperty }: AttributePlan): string[] {
  const [type, name, property] = [typeOf(column), stringLiteral(column.name), `this${propertyAccess(column.name)}`];
  const read = isProperty ? property : `this.getAttribute(${name})${type === 'unknown' ? '' : ` as ${type}`}`;
  const write = isProperty ? `${property} = value;` : `this.setAttribute(${name}, value);`;
  const getter = method(`get${accessor}(): ${type}`, `return ${read};`);
  if (column.traits?.generated) return [getter];
  return [getter, method(`set${accessor}(value: ${type}): this`, write, 'return this;')];
}

function properties({ attributes, relations }: ModelPlan, style: Style): string {
  const own = attributes.map(({ column, accessor, isProperty }) => {
    if (!isProperty) return `  ${comment(`${inline(column.name)} is a member of the class: use get${accessor}().`)[0]}`;
    return `  declare ${column.traits?.generated ? 'readonly ' : ''}${propertyKey(column.name)}: ${typeOf(column)};`;
  });
  const related = relations.map((it) => `  declare ${propertyKey(it.name)}: ${style.relationType(it)};`);
  return [...own, ...related].join('\n');
}

function importOf(keyword: string, names: readonly string[], from: string): string {
  const line = `${keyword} { ${names.join(', ')} } from '${from}';`;
  if (line.length <= LINE_WIDTH || names.length === 1) return line;
  return `${keyword} {\n${names.map((name) => `  ${name},\n`).join('')}} from '${from}';`;
}

/** The `.js` ending is the one that every module resolution of TypeScript accepts. */
const importClass = (keyword: string, className: string): string =>
  importOf(keyword, [className], `./${fileStemOf(className)}.js`);

const distinct = (names: readonly string[]): string[] => [...new Set(names)].sort();

export function modelSource(model: ModelPlan, style: Style): string {
  const { table, className, attributes, relations } = model;
  const { primaryKey } = table;
  const fromPackage = [
    style.baseClass,
    ...distinct(relations.map(({ kind }) => kind)),
    ...style.typeImports(model).map((name) => `type ${name}`),
  ];
  const targets = distinct(relations.map(({ targetClass }) => targetClass)).filter((name) => name !== className);
  const identity = [`  static override table = ${inline(table.name)};`];
  if (primaryKey.length > 0) {
    identity.push(`  static override primaryKey = ${inline(primaryKey.length > 1 ? primaryKey : primaryKey[0])};`);
  }
  const paragraphs = [
    identity.join('\n'),
    ...style.statics(model),
    properties(model, style),
    ...attributes.flatMap(attributeAccessors),
    ...relations.flatMap((relation) => style.relationAccessors(relation)),
  ];
  return [
    ...HEADER,
    importOf('import', fromPackage, style.package),
    ...targets.map((name) => importClass('import', name)),
    '',
    `export class ${className} extends ${style.baseClass} {`,
    paragraphs.join('\n\n'),
    '}\n',
  ].join('\n');
}

export function indexSource(models: readonly ModelPlan[]): string {
  const lines = distinct(models.map(({ className }) => className)).map((name) => importClass('export', name));
  return [...HEADER, ...(lines.length > 0 ? lines : ['export {};']), ''].join('\n');
}
