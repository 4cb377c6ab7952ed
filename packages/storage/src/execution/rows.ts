import type { Row } from '../api/storage';
import type { Result } from '../connection/session';

/** Turns raw values into their natural forms, in place. */
export function naturalRows({ rows, fields }: Result): unknown[][] {
  fields.forEach(({ decoder }, index) => {
    if (decoder) for (const row of rows) if (row[index] !== null) row[index] = decoder(row[index]);
  });
  return rows;
}

export function rowObjects(result: Result): Row[] {
  const labels = result.fields.map((field) => field.name);
  // Spreading keeps `__proto__` as an own key, and gives every row the same shape.
  const blank: Row = Object.fromEntries(labels.map((label) => [label, null]));
  return naturalRows(result).map((values) => {
    const row = { ...blank };
    for (let index = 0; index < labels.length; index++) row[labels[index] as string] = values[index];
    return row;
  });
}
