import type { ModelPlan } from '../models/plan';
import { uniqueKeysOf, type FrozenColumn } from '../schema/snapshot';
import { Code, inline } from './literal';

interface Rule {
  names: readonly string[];
  validator: string;
  options?: object;
}

const LONGEST_LIST = 60;

const TYPE_RULES: Partial<Record<FrozenColumn['kind'], Omit<Rule, 'names'>>> = {
  integer: { validator: 'numerical', options: { integerOnly: true } },
  bigint: { validator: 'numerical', options: { integerOnly: true } },
  real: { validator: 'numerical' },
  decimal: { validator: 'numerical' },
  boolean: { validator: 'boolean' },
  date: { validator: 'date' },
  day: { validator: 'date' },
};

const namesOf = (columns: readonly FrozenColumn[]): string[] => columns.map(({ name }) => name);

/** An empty list is a value in a JSON column, though `required` would call it blank. */
const isRequired = (column: FrozenColumn): boolean =>
  !column.nullable && column.default === undefined && !column.traits?.filled && column.kind !== 'json';

const isSearchable = ({ kind, traits }: FrozenColumn): boolean =>
  !traits?.untyped && kind !== 'json' && kind !== 'binary' && kind !== 'null';

/** One rule for all the columns that have the same type and length. */
function typeRules(columns: readonly FrozenColumn[]): Rule[] {
  const groups = new Map<string, Rule>();
  for (const { name, kind, length } of columns) {
    const rule = length === undefined ? TYPE_RULES[kind] : { validator: 'length', options: { max: length } };
    const id = JSON.stringify(rule);
    if (rule) groups.set(id, { ...rule, names: [...(groups.get(id)?.names ?? []), name] });
  }
  return [...groups.values()];
}

/**
 * The column that carries a key's rule, and the others. A key with a null in it is never checked by the database, and
 * a rule can skip only its own column's null: so a key with two nullable columns gets no rule.
 */
function splitKey(key: readonly string[], editable: readonly FrozenColumn[]): [string, string[]] | undefined {
  const columns = key.flatMap((name) => editable.find((column) => column.name === name) ?? []);
  const nullable = columns.filter((column) => column.nullable);
  if (columns.length < key.length || nullable.length > 1) return undefined;
  const { name } = nullable[0] ?? columns.at(-1)!;
  return [name, key.filter((other) => other !== name)];
}

function uniqueRules({ table }: ModelPlan, editable: readonly FrozenColumn[]): Rule[] {
  const keys = new Map(uniqueKeysOf(table).map((key) => [JSON.stringify(key.toSorted()), key]));
  return [...keys.values()].flatMap((key) => {
    const [name, others = []] = splitKey(key, editable) ?? [];
    if (name === undefined) return [];
    return { names: [name], validator: 'unique', options: others.length > 0 ? { with: others } : undefined };
  });
}

function existRules({ className, relations }: ModelPlan, editable: readonly FrozenColumn[]): Rule[] {
  return relations.flatMap(({ reference, targetClass }) => {
    const [name, others = []] = (reference && splitKey(reference.columns, editable)) ?? [];
    if (!reference || name === undefined) return [];
    const targetOf = (column: string): string => reference.references.columns[reference.columns.indexOf(column)]!;
    const matches = others.map((other) => [targetOf(other), new Code(`record.getAttribute(${inline(other)}) ?? null`)]);
    const criteria = new Code(
      `(record: ${className}) => (${inline({ where: Object.fromEntries(matches) as object })})`,
    );
    const options = {
      className: new Code(`() => ${targetClass}`),
      attributeName: targetOf(name),
      ...(others.length > 0 && { criteria }),
    };
    return { names: [name], validator: 'exist', options };
  });
}

function namesArgument(names: readonly string[]): string | readonly string[] {
  const joined = names.join(', ');
  return names.every((name) => /^\w+$/.test(name)) && joined.length <= LONGEST_LIST ? joined : names;
}

/** The rules that the schema shows. What the database fills in by itself gets none, so no request can set it. */
export function rulesOf(model: ModelPlan): unknown[][] {
  const { columns } = model.table;
  const editable = columns.filter(({ autoIncrement, traits }) => !autoIncrement && !traits?.generated);
  const rules: Rule[] = [
    { names: namesOf(editable.filter(isRequired)), validator: 'required' },
    ...typeRules(editable),
    ...uniqueRules(model, editable),
    ...existRules(model, editable),
  ];
  const ruled = new Set(rules.flatMap(({ names }) => names));
  rules.push(
    { names: namesOf(editable).filter((name) => !ruled.has(name)), validator: 'safe', options: { except: 'search' } },
    { names: namesOf(columns.filter(isSearchable)), validator: 'safe', options: { on: 'search' } },
  );
  return rules
    .filter(({ names }) => names.length > 0)
    .map(({ names, validator, options }) => [namesArgument(names), validator, ...(options ? [options] : [])]);
}
