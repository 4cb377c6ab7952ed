import fc from 'fast-check';
import { db } from '../src';
import { Bindings, compileSum } from '../src/engine';
import { conformance, insert, select, valuesOf } from './support/harness';

const LARGE = 2n ** 60n + 1n;

const spell = (cents) =>
  `${cents < 0n ? '-' : ''}${String(cents < 0n ? -cents : cents)
    .padStart(3, '0')
    .replace(/..$/, '.$&')}`;

conformance('numbers that a double cannot hold', (t) => {
  const decimal = (precision, scale) => ({ kind: 'decimal', precision, scale });

  async function holding(kind, ...values) {
    const table = await t.table({ v: kind });
    await insert(
      t.storage,
      table,
      values.map((v) => ({ v })),
    );
    return table;
  }

  async function add(table, step, storage = t.storage) {
    const { dialect } = storage;
    const bindings = new Bindings(dialect);
    const sum = compileSum(table.column('v'), step, { dialect, bindings });
    await storage.write({ sql: `update ${table.quotedName} set v = ${sum}` }, bindings.values);
    return valuesOf(storage, table.name);
  }

  test.each([true, false])('a bound integer is added exactly, with prepare: %s', async (prepare) => {
    const storage = await t.connect({ prepare, name: 'exact' });
    const table = await holding('bigint', LARGE);
    for (const step of [1, 1n, 2 ** 40, -LARGE * 2n])
      await storage.execute(`update ${table.name} set v = v + ?`, [step]);
    expect(await valuesOf(storage, table.name)).toEqual([2n + 2n ** 40n - LARGE]);
    expect(await add(table, 1, storage)).toEqual([3n + 2n ** 40n - LARGE]);
    expect(await add(await holding(decimal(20, 2), '1234567890123456.25'), 0.1, storage)).toEqual([
      '1234567890123456.35',
    ]);
  });

  test.each(['v = ? + v', 'v = (? + v)', 'v = ?+v', 'v = v + ?', 'v = v + case when v <> 0 then ? else 0 end'])(
    'so is one beside a quoted name, in %s',
    async (assignment) => {
      const table = await holding('bigint', LARGE);
      const { quote } = t.storage.dialect;
      const sql = `update ${table.name} set ${assignment} where id = ?`.replace(/\b(?:v|id)\b/g, (name) => quote(name));
      await t.storage.execute(sql, [1, 1]);
      expect(await valuesOf(t.storage, table.name)).toEqual([LARGE + 1n]);
    },
  );

  test('a sum of decimals keeps every digit, and is found by its value', async () => {
    const table = await holding(decimal(20, 2), '0');
    const cents = (digits) => fc.oneof(fc.bigInt(-200n, 200n), fc.bigInt(-(10n ** digits), 10n ** digits));
    const isExact = async (start, step) => {
      await t.storage.execute(`update ${table.name} set v = ?`, [spell(start)]);
      expect(await add(table, Number(spell(step)))).toEqual([spell(start + step)]);
      expect(await select(t.storage, table, db.eq(db.key('v'), spell(start + step)))).toHaveLength(1);
    };
    await fc.assert(fc.asyncProperty(cents(17n), cents(14n), isExact), { seed: 7, numRuns: 60 });
  });

  test('null counts as 0, and a step is rounded to the scale', async () => {
    const table = await holding(decimal(6, 2), null, '-1');
    expect(await add(table, 0.1 + 0.2)).toEqual(['0.30', '-0.70']);
    expect(await add(table, 0.995)).toEqual(['1.30', '0.30']);
    expect(await add(table, -0.005)).toEqual(['1.29', '0.29']);
    expect(await add(table, 1e-9)).toEqual(['1.29', '0.29']);
    expect(await add(await holding(decimal(18, 0), '99999999999999990'), 1.5)).toEqual(['99999999999999992']);
  });

  test('a decimal that SQL wrote with fewer digits keeps its size', async () => {
    const table = await holding(decimal(6, 2), null, null);
    await t.storage.execute(`update ${table.name} set v = case id when 1 then 4.5 else 4 end`);
    expect(await add(table, 1)).toEqual(['5.50', '5.00']);
  });

  test('a sum that does not fit is refused, and no row changes', async () => {
    const table = await holding(decimal(4, 2), '1.00', '99.99');
    await expect(add(table, 0.01)).rejects.toThrow(/overflow|out of range/i);
    await expect(add(table, 1e20)).rejects.toThrow(/overflow|out of range|at most 18 digits/i);
    expect(await valuesOf(t.storage, table.name)).toEqual(['1.00', '99.99']);
  });

  test('SQLite refuses a sum past 18 digits, and the servers make it', async () => {
    const table = await holding(decimal(30, 2), '12345678901234567890123.25');
    if (t.target.dialect === 'sqlite') await expect(add(table, 1)).rejects.toThrow('overflow');
    else await add(table, 1);
    expect(await valuesOf(t.storage, table.name)).toEqual([
      t.pick({ sqlite: '12345678901234567890123.25', other: '12345678901234567890124.25' }),
    ]);
  });

  test.each([2, 1500])('a list of %i matches no neighbour', async (length) => {
    const others = Array.from({ length: length - 1 }, (_, index) => index);
    for (const [kind, wanted, neighbour] of [
      [decimal(30, 2), '12345678901234567.25', '12345678901234567.26'],
      ['bigint', LARGE, LARGE + 1n],
    ]) {
      const table = await holding(kind, wanted, neighbour);
      expect(await select(t.storage, table, db.in(db.key('v'), [wanted, ...others]))).toEqual([{ id: 1, v: wanted }]);
    }
  });
});
