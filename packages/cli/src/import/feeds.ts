import type { Dialect, Table } from '@medusa/storage';
import { UsageError } from '../errors';
import { list, quote } from '../output/words';
import type { Dataset } from '../survey/dataset';
import type { DecimalMark } from '../values/numbers';
import { fold } from '../values/names';
import { nameColumns } from './naming';
import type { Feed, ImportOptions } from './types';

/** The mark for numbers such as 1,234 that allow both: the one that the file's other columns prove. */
function suggestDecimal({ fields, delimiter }: Dataset): DecimalMark | undefined {
  const [mark, other] = new Set(fields.flatMap(({ survey }) => survey.decimal ?? []));
  if (mark) return other ? undefined : mark;
  const hasCommas = fields.some(({ survey }) => survey.ambiguous?.includes(','));
  // Semicolons are how spreadsheets save where the comma is the decimal mark, so there 1.234 stays in doubt.
  return hasCommas || delimiter === ';' ? undefined : 'point';
}

/** Whether an option's COLUMN or TABLE.COLUMN means this field. */
function means(wanted: string, { dataset, column }: Pick<Feed, 'dataset' | 'column'>, original: string): boolean {
  return [column, original].some((name) => [name, `${dataset.table}.${name}`].map(fold).includes(fold(wanted)));
}

/** Each field of a table's files, with its column and with what the survey and the options say of it. */
export function listFeeds(
  datasets: readonly Dataset[],
  existing: Table | undefined,
  context: { dialect: Dialect; options: ImportOptions; notice: (message: string) => void; used: Set<string> },
): Feed[] {
  const { dialect, options, notice, used } = context;
  const known = new Set(existing?.columns.map((column) => column.name));
  return datasets.flatMap((dataset) => {
    const decimal = suggestDecimal(dataset);
    const named = nameColumns(dataset, [...known], dialect, notice);
    return named.flatMap(({ field, column }) => {
      if (existing?.column(column)?.generated) {
        notice(`${dataset.file}: the database works out ${quote(column)} itself, so the file's values are not used.`);
        return [];
      }
      known.add(column);
      // A repeated name means the column that kept it.
      const original = named.some((other) => fold(other.column) === fold(field.name)) ? column : field.name;
      const isMeant = (wanted: string): boolean =>
        means(wanted, { dataset, column }, original) && Boolean(used.add(wanted));
      const keyPosition = options.pk?.findIndex(isMeant) ?? -1;
      const kind = options.type?.filter((type) => isMeant(type.column)).at(-1)?.kind;
      const found = field.survey.verdict(column, decimal);
      const verdict = kind ? { kind, spelling: { ...found.spelling, plain: undefined, insisted: true } } : found;
      return { ...verdict, dataset, field, column, keyPosition: keyPosition < 0 ? undefined : keyPosition };
    });
  });
}

/** A misspelled column in an option would otherwise pass without a word. */
export function checkOptionsUsed(
  options: ImportOptions,
  used: ReadonlySet<string>,
  datasets: readonly Dataset[],
): void {
  const wanted = { '--pk': options.pk, '--type': options.type?.map((type) => type.column) };
  for (const [option, names] of Object.entries(wanted)) {
    const unknown = names?.find((name) => !used.has(name));
    if (unknown === undefined) continue;
    const columns = [...new Set(datasets.flatMap(({ fields }) => fields.map((field) => field.name)))];
    throw new UsageError(`${option} names ${quote(unknown)}, which is no column here. There are: ${list(columns)}.`);
  }
}
