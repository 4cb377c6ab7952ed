import type { EventEmitter } from 'node:events';
import { BATCH_ROWS, type Cursor, type Result } from '../../connection/session';
import { fieldOf, parseIntegers, type ColumnPacket, type Connection } from './driver';

/** Reads a running command in batches, and pauses the connection while one is waiting to be taken. */
export function cursorOver(connection: Connection, command: EventEmitter, abandon: () => void): Cursor {
  let packets: ColumnPacket[] = [];
  let rows: unknown[][] = [];
  let [ended, first, skipping] = [false, true, false];
  let failure: Error | undefined;
  let wake: (() => void) | undefined;

  const end = (error?: Error): void => {
    ended = true;
    failure ??= error;
    connection.off('error', end);
    wake?.();
  };
  connection.on('error', end);
  command
    .on('error', end)
    .on('end', () => end())
    .on('fields', (found?: ColumnPacket[]) => (packets = found ?? packets))
    .on('result', (row: unknown) => {
      if (skipping || !Array.isArray(row) || rows.push(row) < BATCH_ROWS) return;
      connection.pause();
      wake?.();
    });

  const proceed = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      connection.resume();
    });

  return {
    async next(): Promise<Result | undefined> {
      if (!ended && rows.length < BATCH_ROWS) await proceed();
      if (failure) throw failure;
      if (rows.length === 0 && !first) return undefined;
      const batch = parseIntegers(rows, packets);
      [rows, first] = [[], false];
      return { rows: batch, changes: 0, fields: packets.map(fieldOf) };
    },
    async close(expendable) {
      if (ended) return;
      skipping = true;
      if (expendable) abandon();
      else await proceed();
    },
  };
}
