import { InvalidNameError, type Dialect } from '@medusa/storage';
import { draftColumn } from '@medusa/storage/engine';
import type { Dataset, Field } from '../survey/dataset';
import { quote } from '../output/words';
import { distinctNames, fold, matchName } from '../values/names';

/** The name with its suffix, changed as little as the database requires. */
export function fitName(dialect: Dialect, name: string, suffix = ''): string {
  const isAllowed = (candidate: string): boolean => {
    try {
      draftColumn(dialect, 'table', { name: candidate, kind: 'text' });
      return true;
    } catch (error) {
      if (error instanceof InvalidNameError) return false;
      throw error;
    }
  };
  if (isAllowed(name + suffix)) return name + suffix;
  const characters = [...name.slice(0, dialect.maxLabelBytes).replace(/[\p{Cc}\p{Cs}\u{10000}-\u{10ffff}]/gu, '_')];
  while (Buffer.byteLength(characters.join('') + suffix) > Math.min(63, dialect.maxLabelBytes)) characters.pop();
  const short = characters.join('').trimEnd() + suffix;
  // What is left is a name that the database keeps for itself.
  return isAllowed(short) ? short : `${short}_`;
}

/** The column for each field, in the spelling of a `known` column where there is one. */
export function nameColumns(
  dataset: Dataset,
  known: readonly string[],
  dialect: Dialect,
  notice: (message: string) => void,
): { field: Field; column: string }[] {
  const isBlank = (field: Field): boolean => field.name.trim() === '';
  // A separator at the end of each line makes a column with neither name nor values.
  const fields = dataset.fields.filter((field) => dataset.typed || !isBlank(field) || field.survey.filled > 0);
  const named = fields.filter((field) => !isBlank(field));
  const ordered = [...named, ...fields.filter(isBlank)];
  const names = distinctNames(
    ordered.map((field) => (isBlank(field) ? `column_${field.index + 1}` : field.name)),
    {
      identity: fold,
      fit: (name, suffix) => (!suffix && known.includes(name) ? name : fitName(dialect, name, suffix)),
    },
  );
  return fields.map((field) => {
    const name = names[ordered.indexOf(field)] as string;
    if (isBlank(field))
      notice(`${dataset.file}: column ${field.index + 1} has no name, and is stored as ${quote(name)}.`);
    else if (name !== field.name) {
      const isRepeat = named.some((other) => other !== field && fold(other.name) === fold(field.name));
      const reason = isRepeat ? 'is repeated' : 'is too long or not allowed';
      notice(
        `${dataset.file}: the name ${quote(field.name)} ${reason}, so column ${field.index + 1} is stored as ${quote(name)}.`,
      );
    }
    return { field, column: matchName(name, known) ?? name };
  });
}
