import type { ColumnDefinition, ColumnKind } from '../../api/schema';
import type { ColumnSpec } from '../../schema/column';
import { refuse, type Codec } from '../../values/codecs';
import { shortestFloat32 } from '../../values/numbers';

const LONGEST_VARCHAR = 255;

// Results must show a change of kind, so `null`, `text` and `json` each have a type of their own. MariaDB's own json
// type is not used: it refuses data nested more than 32 levels deep.
const NATIVE_TYPES: Record<ColumnDefinition['kind'], string> = {
  null: 'char(1)',
  boolean: 'tinyint(1)',
  integer: 'bigint',
  real: 'double',
  bigint: 'bigint',
  text: 'mediumtext',
  date: 'datetime(3)',
  binary: 'longblob',
  json: 'longtext',
  decimal: 'decimal',
  day: 'date',
};

const KINDS: [RegExp, ColumnKind][] = [
  [/^tinyint\(1\)/, 'boolean'],
  [/^(?:(?:tiny|small|medium|big)?int|year)\b/, 'integer'],
  [/^(?:float|double)/, 'real'],
  [/^decimal/, 'decimal'],
  [/^(?:\w*char|\w*text|enum|set|uuid|inet\d)\b/, 'text'],
  [/^(?:datetime|timestamp)/, 'date'],
  [/^date\b/, 'day'],
  [/^\w*(?:blob|binary)\b/, 'binary'],
];

export function nativeType({ kind, length, precision, scale }: ColumnDefinition): string {
  if (length !== undefined && length <= LONGEST_VARCHAR) return `varchar(${length})`;
  return kind === 'decimal' ? `decimal(${precision},${scale})` : NATIVE_TYPES[kind];
}

export function kindOfType(type: string): ColumnKind {
  return KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'other';
}

export function codec({ baseType, labels }: ColumnSpec, common: Codec): Codec {
  if (baseType === 'float') return { ...common, decode: shortestFloat32 };
  if (labels)
    return {
      encode: (value) => (labels.includes(value as string) ? value : refuse(`It takes one of: ${labels.join(', ')}.`)),
    };
  return common;
}
