import type { Column } from '../../api/schema';
import { InvalidValueError } from '../../errors';
import type { Bindings } from '../../sql/bindings';

/** Two numbers of this length add up within 64 bits. */
const MAX_DIGITS = 18;

export function decimalSum(column: Column, step: string, bindings: Bindings): string {
  if (column.managed) return textSum(column, step, bindings);
  const sum = `coalesce(${column.quotedName}, 0) + cast(${bindings.bind(step)} as numeric)`;
  // Such a column holds floats, in which 0.1 + 0.2 has 17 digits. `round` would make a float of an integer too.
  return column.scale ? `round(${sum}, ${column.scale})` : sum;
}

/**
 * Adds to a decimal that is stored as text. SQLite would add floats and spell the sum its own way, so this counts in
 * units of the last digit. `step` has as many digits after the point as the column.
 */
function textSum(column: Column, step: string, bindings: Bindings): string {
  const { quotedName, precision = MAX_DIGITS, scale = 0 } = column;
  const units = BigInt(step.replace('.', ''));
  if (String(units).replace('-', '').length > MAX_DIGITS) {
    throw new InvalidValueError(`Cannot add ${step} to "${column.name}": SQLite adds at most ${MAX_DIGITS} digits.`);
  }
  const text = `coalesce(${quotedName}, '0')`;
  const point = `instr(${text} || '.', '.')`;
  const fraction = `substr(substr(${text}, ${point} + 1) || '${'0'.repeat(scale)}', 1, ${scale})`;
  const sum = `cast(substr(${text}, 1, ${point} - 1) || ${fraction} as integer) + ${bindings.bind(units)}`;
  const digits = `printf('%0${scale + 1}d', abs(units))`;
  const spelt =
    scale === 0 ? digits : `substr(${digits}, 1, length(${digits}) - ${scale}) || '.' || substr(${digits}, -${scale})`;
  // Only a trigger may raise an error, but the smallest integer has no absolute value: "integer overflow".
  return `(select case when is_plain and abs(units) < 1${'0'.repeat(Math.min(precision, MAX_DIGITS))}
    then iif(units < 0, '-', '') || ${spelt} else abs(-9223372036854775807 - (units is not null)) end
    from (select ${sum} as units, ${text} not glob '*[^0-9.-]*' as is_plain))`;
}
