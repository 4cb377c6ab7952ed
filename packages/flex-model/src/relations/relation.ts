import { describeValue, isPlainObject } from '@medusa/core-object';
import type { RelationCriteria } from '../criteria/criteria';
import { CRITERIA_OPTIONS } from '../criteria/query';
import { listNames, ModelDefinitionError } from '../errors';
import { FACE } from '../model/face';
import type { ModelClass } from '../model/model';
import { typeFor, type ModelType } from '../model/model-type';
import type { RelationDeclaration, RelationKind } from './declaration';

const KINDS: readonly unknown[] = ['belongsTo', 'hasOne', 'hasMany', 'manyMany', 'stat'];

const isNameList = (names: unknown): names is string[] =>
  Array.isArray(names) && names.length > 0 && names.every((name) => typeof name === 'string' && name !== '');

const splitNames = (text: string): string[] => text.split(',').map((name) => name.trim());

interface ParsedKey {
  link?: unknown;
  columns: unknown;
  referenced?: unknown;
}

function parseKey(kind: RelationKind, key: unknown): ParsedKey {
  const mayLink = kind === 'manyMany' || kind === 'stat';
  if (typeof key === 'string') {
    const open = key.indexOf('(');
    if (!mayLink || open < 1 || !key.trimEnd().endsWith(')')) return { columns: splitNames(key) };
    return { link: key.slice(0, open).trim(), columns: splitNames(key.trimEnd().slice(open + 1, -1)) };
  }
  if (!isPlainObject(key)) return { columns: key };
  if (mayLink && Array.isArray(key.columns)) return { link: key.table, columns: key.columns };
  return { columns: Object.keys(key), referenced: Object.values(key) };
}

/** A declaration, checked and given its name. */
export class Relation {
  readonly kind: RelationKind;
  readonly many: boolean;
  /** The foreign key's columns, or those of the link table. */
  readonly columns: readonly string[];
  /** What a mapped key refers to. */
  readonly referenced: readonly string[] | undefined;
  readonly linkTable: string | undefined;
  readonly through: string | undefined;
  readonly deletesRemoved: boolean;
  readonly defaultValue: unknown;
  readonly criteria: RelationCriteria;
  readonly #target: RelationDeclaration['target'];
  #targetType: ModelType | undefined;

  constructor(
    private readonly owner: ModelClass,
    readonly name: string,
    declaration: RelationDeclaration,
    /** Overrides the table of the related class. */
    private readonly table?: string,
  ) {
    if (!KINDS.includes(declaration?.kind)) {
      throw this.refuse(`must come from ${KINDS.join(', ')}, got ${describeValue(declaration)}`);
    }
    const { kind, key, target, options } = declaration;
    const { through, onRemove = 'unlink', defaultValue = 0, ...criteria } = options;
    const stray = Object.keys(criteria).find((option) => !CRITERIA_OPTIONS.has(option));
    if (stray !== undefined) {
      const known = [...CRITERIA_OPTIONS, 'through', 'onRemove', 'defaultValue'];
      throw this.refuse(`has no option "${stray}"; the options are ${listNames(known)}`);
    }
    if (onRemove !== 'unlink' && onRemove !== 'delete') {
      throw this.refuse(`takes 'unlink' or 'delete' for onRemove, got ${describeValue(onRemove)}`);
    }
    const { link, columns, referenced } = parseKey(kind, key);
    const isLinked = typeof link === 'string' && through === undefined;
    if (!isNameList(columns) || (referenced && !isNameList(referenced)) || (kind === 'manyMany' && !isLinked)) {
      const example = kind === 'manyMany' ? `'post_tag(post_id, tag_id)'` : `'user_id'`;
      throw this.refuse(`needs a key such as ${example}, got ${describeValue(key)}`);
    }
    this.kind = kind;
    this.many = kind === 'hasMany' || kind === 'manyMany';
    this.columns = columns;
    this.referenced = referenced as string[] | undefined;
    this.linkTable = isLinked ? link : undefined;
    this.through = through;
    this.deletesRemoved = onRemove === 'delete';
    this.defaultValue = defaultValue;
    this.criteria = criteria;
    this.#target = target;
  }

  /** Whether the model that has the relation holds the foreign key. */
  get holdsKey(): boolean {
    return this.kind === 'belongsTo' && this.through === undefined;
  }

  get isWritable(): boolean {
    return this.kind !== 'stat' && this.through === undefined;
  }

  get target(): ModelType {
    return (this.#targetType ??= this.#resolveTarget());
  }

  refuse(problem: string): ModelDefinitionError {
    return new ModelDefinitionError(`The relation "${this.name}" of ${this.owner.name} ${problem}.`);
  }

  #resolveTarget(): ModelType {
    const target = this.#target;
    const tableClass = this.owner[FACE]?.tableClass;
    if (typeof target === 'string' && tableClass) return typeFor(tableClass, target);
    const found: unknown = typeof target === 'function' && !(FACE in target) ? target() : target;
    if (typeof found === 'function' && FACE in found) return typeFor(found as ModelClass, this.table);
    throw this.refuse(`needs a function that gives a model class, as in () => Album, got ${describeValue(found)}`);
  }
}
