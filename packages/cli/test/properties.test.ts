import { join } from 'node:path';
import fc from 'fast-check';
import { encode } from 'iconv-lite';
import { readDate } from '../src/values/dates';
import { distinctNames, fold } from '../src/values/names';
import { numberKind, plainNumber } from '../src/values/numbers';
import { medusa, scratch, using } from './support';

const folder = scratch();
let made = 0;
const fresh = () => using({ url: join(folder.path, `${++made}.db`), options: { driver: 'better-sqlite3' } });

function* inChunks(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

test('any JSON records come back as they went in', async () => {
  const value = fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.record({ a: value, b: value }), { minLength: 1 }), async (records) => {
      // Between 2^53 and 10^21, JavaScript prints a real as an integer, which is then kept as one.
      const text = JSON.stringify(
        records.map((record, id) => ({ id, ...record })),
        (_, item) => (typeof item === 'number' && Math.abs(item) > 2 ** 52 ? 0.5 : item),
      );
      const database = fresh();
      await database.succeed('import', folder.file('t.json', text));
      expect(await database.rows('t')).toEqual(JSON.parse(text));
    }),
    { numRuns: 40 },
  );
});

test('any text survives CSV export and import, in any encoding and cut anywhere', async () => {
  const unit = fc.constantFrom(...'a1 ,;\t"\'\r\n=é€😀\u00a0');
  const text = fc.string({ unit }).chain((start) => fc.string({ unit }).map((end) => `${start}x${end}`));
  const records = fc.array(fc.record({ a: text, b: text }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      records,
      fc.constantFrom('utf-8', 'utf-16le'),
      fc.integer({ min: 1, max: 9 }),
      async (some, encoding, size) => {
        // The filler takes the text past the first bytes, which are read as one piece.
        const rows = [{ a: 'x'.repeat(5000), b: 'x' }, ...some].map((record, id) => ({ id, ...record }));
        const database = fresh();
        await database.succeed('import', folder.file('t.json', JSON.stringify(rows)));
        const { stdout } = await database.succeed('export', 't', '--format', 'csv', '--raw');
        const stdin = inChunks(encode(stdout, encoding, { addBOM: true }), size);
        expect(await medusa(['import', '-', '--table', 'copy', ...database.flags], { stdin })).toMatchObject({
          code: 0,
        });
        expect(await database.rows('copy')).toEqual(rows);
      },
    ),
    { numRuns: 30 },
  );
});

test('a number reads the same in every usual locale', () => {
  const locales = fc.constantFrom(
    ['en-US', 'point'],
    ['de-CH', 'point'],
    ['de-DE', 'comma'],
    ['fr-FR', 'comma'],
    ['sv-SE', 'comma'],
  );
  fc.assert(
    fc.property(fc.integer(), locales, (cents, [locale, mark]) => {
      const plain = plainNumber((cents / 100).toLocaleString(locale), mark);
      expect([Number(plain), numberKind(plain)]).toEqual([cents / 100, cents % 100 === 0 ? 'integer' : 'real']);
    }),
  );
});

test('a date reads the same in every usual locale', () => {
  const dates = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  const locales = fc.constantFrom(
    ['en-US', 'mdy'],
    ['en-GB', 'dmy'],
    ['de-DE', 'dmy'],
    ['nl-NL', 'dmy'],
    ['ja-JP', 'dmy'],
  );
  fc.assert(
    fc.property(dates, locales, (date, [locale, order]) => {
      const iso = date.toISOString();
      const text = date.toLocaleString(locale, { timeZone: 'UTC' });
      expect(readDate(text, order)).toEqual({ day: iso.slice(0, 10), time: iso.slice(11, 19) });
    }),
  );
});

test('distinct names are distinct, and each first use keeps its name', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom('a', 'A', 'a_2', 'a_3', 'b')), (names) => {
      const distinct = distinctNames(names, { identity: fold });
      expect(new Set(distinct.map(fold)).size).toBe(names.length);
      names.forEach((name, at) => expect(distinct[at] === name).toBe(names.map(fold).indexOf(fold(name)) === at));
    }),
  );
});
