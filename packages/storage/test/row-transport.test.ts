import { EventEmitter } from 'node:events';
import { promisify } from 'node:util';
import BetterDatabase from 'better-sqlite3';
import fc from 'fast-check';
import { Database } from 'sqlite3';
import { RowTap } from '../src/dialects/postgres/row-tap';
import { prepareCollected } from '../src/dialects/sqlite/collected-select';
import { packSelect } from '../src/dialects/sqlite/packed-select';

// A session falls back to the plain way without a word, so only these tests show that the quick ways work at all.

const SET_UP = "create table t (a integer, b text, c real); insert into t values (1, 'x', 0.1), (null, null, null)";
const RESULT = {
  rows: [
    [1, 'x', 0.1],
    [null, null, null],
  ],
  schemaVersion: 1,
};

test('better-sqlite3 collects rows, with the version of the schema', () => {
  const database = new BetterDatabase(':memory:').exec(SET_UP);
  const select = prepareCollected(database, 'select * from t limit ?', 3);
  expect(select([5n])).toMatchObject(RESULT);
  expect(select([0n])).toMatchObject({ rows: [], schemaVersion: 1 });
  database.close();
});

test('sqlite3 packs rows, with the version of the schema', async () => {
  const database = new Database(':memory:');
  const [exec, all, close] = ['exec', 'all', 'close'].map((name) => promisify(database[name].bind(database)));
  const select = packSelect('select * from t', [{ kind: 'integer' }, { kind: 'text' }, { kind: 'real' }]);
  await exec(SET_UP);
  expect(select.unpack(await all(select.sql))).toMatchObject(RESULT);
  await exec('insert into t (a) values (1.5)');
  expect(select.unpack(await all(select.sql))).toBeUndefined();
  await close();
});

describe("the tap on PostgreSQL's socket", () => {
  const encode = ({ type, body }) => {
    const header = Buffer.alloc(5, type);
    header.writeUInt32BE(body.length + 4, 1);
    return Buffer.concat([header, body]);
  };

  /** Reads messages as `pg` does. With `claims`, a row claims those that follow it. */
  function receive(chunks, claims) {
    const socket = new EventEmitter();
    const [seen, taken] = [[], []];
    let pending = Buffer.alloc(0);
    const sink = {
      takeRow(bytes, start) {
        seen.push(bytes.subarray(start - 5, start - 4 + bytes.readUInt32BE(start - 4)));
        taken.push(seen.length);
      },
    };
    socket.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 5 && pending.length > pending.readUInt32BE(1)) {
        seen.push(pending.subarray(0, 1 + pending.readUInt32BE(1)));
        tap.sink = claims && pending[0] === 0x44 ? sink : undefined;
        pending = pending.subarray(seen.at(-1).length);
      }
    });
    const tap = RowTap.install(socket);
    for (const chunk of chunks) socket.emit('data', chunk);
    return { seen, taken };
  }

  test('keeps every message whole and in order, wherever the chunks end', () => {
    const message = fc.record({ type: fc.constantFrom(...'DDDDCN'), body: fc.uint8Array({ maxLength: 12 }) });
    const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 90 })), { minLength: 1 });
    fc.assert(
      fc.property(fc.array(message, { size: 'medium' }), sizes, fc.boolean(), (messages, sizes, claims) => {
        const sent = messages.map(encode);
        const bytes = Buffer.concat(sent);
        const chunks = [];
        for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
          chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
        }
        expect(receive(chunks, claims).seen).toEqual(sent);
      }),
      { seed: 7, numRuns: 500 },
    );
  });

  test('takes only the rows that follow a claimed one', () => {
    const bytes = Buffer.concat([...'TDDDNDDC'].map((type) => encode({ type, body: Buffer.from('body') })));
    expect(receive([bytes], true).taken).toEqual([3, 4, 7]);
    expect(receive([bytes], false).taken).toEqual([]);
  });

  test('leaves a socket alone that has another reader', () => {
    expect(RowTap.install(new EventEmitter().on('data', Boolean).on('data', String))).toBeUndefined();
  });
});
