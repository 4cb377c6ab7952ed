import type { EventEmitter } from 'node:events';
import type { Field } from '../../connection/session';
import { decodeDate } from '../../values/dates';
import { decodeJson } from '../../values/json';
import { decodeInteger, shortestFloat32, wholeAsInteger } from '../../values/numbers';
import { PARSER_OPTIONS } from './parser-options';

// The parts of mysql2 that are used here. Its own typings stay out of this package's declarations.

export interface ColumnPacket {
  name: string;
  /** The real name, when `hideLabels` has blanked it. */
  label?: string;
  orgName: string;
  columnType: number;
  columnLength: number;
  characterSet: number;
  decimals: number;
  extendedFormat?: string;
}

export type Callback = (error: Error | null, result: unknown, fields?: ColumnPacket[]) => void;

export interface Connection extends EventEmitter {
  query(options: object, callback?: Callback): EventEmitter;
  execute(options: object, callback?: Callback): EventEmitter;
  unprepare(options: object): unknown;
  pause(): void;
  resume(): void;
  destroy(): void;
}

const TYPE = { float: 4, timestamp: 7, longlong: 8, datetime: 12, json: 245, decimal: 246 };

/** Given with each statement, so that they hold on an application's own connections too. */
export const READ_OPTIONS = {
  rowsAsArray: true,
  nestTables: false,
  namedPlaceholders: false,
  typeCast: true,
  dateStrings: true,
  jsonStrings: true,
  decimalNumbers: false,
  supportBigNumbers: true,
  bigNumberStrings: false,
  ...PARSER_OPTIONS,
};

/** mysql2 refuses labels such as `__proto__`, even for rows that are arrays. It sees a blank one instead. */
export function hideLabels(packets: ColumnPacket[] | undefined): void {
  for (const packet of packets ?? []) if (packet.name.startsWith('__')) [packet.label, packet.name] = [packet.name, ''];
}

export function fieldOf(packet: ColumnPacket): Field {
  const { columnType, columnLength, characterSet } = packet;
  const name = packet.label ?? packet.name;
  return { name, signature: `${columnType}:${columnLength}:${characterSet}:${name}`, decoder: decoderOf(packet) };
}

/** The driver gives 64-bit integers as text when they are large. */
export function parseIntegers(rows: unknown[][], packets: readonly ColumnPacket[]): unknown[][] {
  packets.forEach(({ columnType }, index) => {
    if (columnType === TYPE.longlong) for (const row of rows) row[index] = decodeInteger(row[index]);
  });
  return rows;
}

function decoderOf(packet: ColumnPacket): Field['decoder'] {
  const type = packet.columnType;
  if (type === TYPE.datetime || type === TYPE.timestamp) return decodeDate;
  if (type === TYPE.float) return shortestFloat32;
  if (type === TYPE.json || packet.extendedFormat === 'json') return (raw) => decodeJson(String(raw));
  // The sum of an integer column is a decimal here, and an integer on SQLite.
  return type === TYPE.decimal && packet.decimals === 0 && packet.orgName === '' ? wholeAsInteger : undefined;
}
