import { isPlainObject } from '@medusa/core-object';
import { decodeJson, encodeJson } from '@medusa/storage/engine';
import { FreezeError, messageOf } from '../../errors';
import type { ModelNames } from '../models/plan';
import type { FrozenTable } from '../schema/snapshot';
import { STYLE_NAMES, type StyleName } from '../styles';
import type { Folder } from './files';

export const STATE_FILE = 'freeze.json';
const FORMAT = 1;

/** What the last freeze saw and wrote. docs/formats/freeze-state.md describes it. */
export interface State {
  style: StyleName;
  /** References that are only recorded count as enforced. */
  enforceKeys: boolean;
  migrations: readonly string[];
  /** The digest of each model file's generated text. */
  files: Readonly<Record<string, string>>;
  models: readonly ModelNames[];
  tables: readonly FrozenTable[];
}

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const flag: Check = (value) => typeof value === 'boolean';
const matches =
  (pattern: RegExp): Check =>
  (value) =>
    typeof value === 'string' && pattern.test(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const mapOf =
  (key: Check, item: Check): Check =>
  (value) =>
    isPlainObject(value) && Object.entries(value).every(([name, it]) => key(name) && item(it));
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isPlainObject(value) && Object.entries(checks).every(([name, check]) => check(value[name]));

const identifier = matches(/^\p{ID_Start}\p{ID_Continue}*$/u);
const size = optional(Number.isInteger);
const kind = matches(/^(?:null|boolean|integer|real|bigint|text|date|binary|json|decimal|day)$/);
const rule = matches(/^(?:no action|restrict|cascade|set null)$/);
const references = shape({ table: text, columns: listOf(text) });

const PARTS: Record<keyof State, Check> = {
  style: (value) => STYLE_NAMES.includes(value as StyleName),
  enforceKeys: flag,
  migrations: listOf(text),
  // These may be removed, so none may lie outside the folder.
  files: mapOf(matches(/^models\/[\p{ID_Continue}-]+\.ts$/u), text),
  models: listOf(shape({ table: text, className: identifier, relations: mapOf(text, identifier) })),
  tables: listOf(
    shape({
      name: text,
      columns: listOf(shape({ name: text, kind, nullable: flag, length: size, precision: size, scale: size })),
      primaryKey: listOf(text),
      indexes: listOf(shape({ columns: listOf(text), references: optional(references), onDelete: optional(rule) })),
    }),
  ),
};

export async function readState(folder: Folder): Promise<State | undefined> {
  const source = await folder.read(STATE_FILE);
  if (source === undefined) return undefined;
  const file = folder.locate(STATE_FILE);
  const damaged = (problem: string, cause?: unknown): FreezeError =>
    new FreezeError('FREEZE_STATE', `${file} ${problem}. Restore it from version control. Nothing was written.`, {
      cause,
    });
  const parse = (read: (source: string) => unknown): unknown => {
    try {
      return read(source);
    } catch (cause) {
      if (/^<{7} /m.test(source)) throw damaged('has an unresolved merge conflict', cause);
      throw damaged(`is not JSON in UTF-8 (${messageOf(cause)})`, cause);
    }
  };

  const plain = parse(JSON.parse);
  const format = isPlainObject(plain) ? plain.format : undefined;
  if (typeof format === 'number' && format > FORMAT) {
    const problem = `${file} has format ${format}, and this version reads format ${FORMAT}`;
    throw new FreezeError('FREEZE_STATE', `${problem}. Upgrade @medusa/cli. Nothing was written.`);
  }
  if (format !== FORMAT) throw damaged('was not written by medusa freeze: it names no known format');
  const state = parse(decodeJson) as State;
  const broken = Object.entries(PARTS).find(([name, check]) => !check(state[name as keyof State]));
  if (broken) throw damaged(`is damaged in "${broken[0]}"`);
  return state;
}

export function stateText({ style, enforceKeys, migrations, files, models, tables }: State): string {
  const tagged = encodeJson({ format: FORMAT, style, enforceKeys, migrations, files, models, tables });
  return `${JSON.stringify(JSON.parse(tagged), null, 2)}\n`;
}
