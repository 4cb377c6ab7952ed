import type { Column } from '../../api/schema';
import type { RawRow } from '../../api/storage';
import type { Result } from '../../connection/session';
import type { Labelled } from './drivers';
import { namedRows, positionNames, SCHEMA_VERSION } from './statements';

// node-sqlite3 takes about as long over each value as over a short text that holds them all. So integers and text travel
// as one JSON array for each row. Reals and bytes have no exact form in SQLite's JSON, and travel beside it.

/** Longer text is quicker without escaping. */
const MAX_TEXT_BYTES = 2000;

export interface PackedSelect {
  readonly sql: string;
  /** `undefined` when a value did not fit: SQLite lets any column hold anything. */
  unpack(objects: readonly Labelled[]): Result | undefined;
}

/** SQL that is true when JSON holds the column's value exactly, for the kinds where it usually does. */
function fitsJson(name: string, column: Column | undefined): string | undefined {
  const kind = column?.kind;
  if (kind === 'integer' || kind === 'boolean') return `typeof(${name}) in ('integer', 'null')`;
  const isText = kind === 'text' || kind === 'bigint' || (column?.managed && (kind === 'date' || kind === 'day'));
  if (!isText) return undefined;
  return `(${name} is null or (typeof(${name}) = 'text' and octet_length(${name}) <= ${MAX_TEXT_BYTES}))`;
}

export function packSelect(sql: string, columns: readonly (Column | undefined)[]): PackedSelect {
  const names = positionNames(columns.length);
  const tests = names.map((name, position) => fitsJson(name, columns[position]));
  const beside = names.flatMap((name, position) => (tests[position] ? [] : { name, position }));
  const items = names.map((name, position) => (tests[position] ? name : 'null'));
  const fits = tests.filter(Boolean).join(' and ') || 'true';
  const packed = `iif(${fits}, json_array(${items.join(', ')}, ${SCHEMA_VERSION}), null) as packed`;
  const list = [packed, ...beside.map(({ name }) => name)].join(', ');
  return {
    // The offset keeps SQLite from packing rows that a sort and a limit then drop.
    sql: `${namedRows(sql, names)} select ${list} from (select * from "#rows" limit -1 offset 0)`,
    unpack(objects) {
      const rows: RawRow[] = [];
      let schemaVersion: unknown;
      for (const object of objects) {
        if (object.packed === null) return undefined;
        const row = JSON.parse(object.packed as string) as RawRow;
        schemaVersion = row.pop();
        for (const { name, position } of beside) row[position] = object[name];
        rows.push(row);
      }
      return { rows, changes: 0, fields: [], schemaVersion };
    },
  };
}
