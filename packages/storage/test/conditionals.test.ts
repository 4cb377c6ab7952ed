import { InvalidArgumentError } from '@medusa/core-object';
import { db } from '../src';
import { Bindings, compileMatch, compileRaw } from '../src/engine';
import { conformance, insert, select } from './support/harness';

const [name, age, score, price, at, ok, data, big, blank, missing] = 'name age score price at ok data big blank missing'
  .split(' ')
  .map((field) => db.key(field));

conformance('conditionals', (t) => {
  let table;
  beforeAll(async () => {
    const kinds = {
      name: { kind: 'text', length: 12 },
      age: 'integer',
      score: 'real',
      price: 'decimal',
      at: 'date',
      ok: 'boolean',
      data: 'json',
      big: 'bigint',
      blank: 'null',
    };
    table = await t.table(kinds);
    const rows = [
      ['Émile', 0, 1.5, '9.50', new Date('2020-01-02T03:04:05.006Z'), true, { a: 1 }, 2n ** 62n, null],
      ['50%_\\![a]*?.', 2, 2, '10.00', new Date('2021-01-01'), false, [1], 2n ** 62n + 1n, null],
      ['7', 17, 0.25, '-1.00', null, null, 'Word', 7n, null],
      Array(9).fill(null),
    ];
    await insert(
      t.storage,
      table,
      rows.map((row) => Object.fromEntries(Object.keys(kinds).map((key, index) => [key, row[index]]))),
    );
  });
  const ids = async (conditional) => (await select(t.storage, table, conditional)).map((row) => row.id);

  test.each([
    ['eq', db.eq(age, 2), [2]],
    ['eq, reversed', db.lt(2, age), [3]],
    ['ne', db.ne(age, 2), [1, 3]],
    ['lte and gte', db.and(db.lte(age, 2), db.gte(age, 2)), [2]],
    ['between', db.between(age, 0, 2), [1, 2]],
    ['null', db.eq(age, null), [4]],
    ['not null', db.ne(at, null), [1, 2]],
    ['isNull', db.isNull(ok), [3, 4]],
    ['two keys', db.eq(age, score), [2]],
    ['a key that has held only null', db.or(db.eq(age, blank), db.eq(blank, 1), db.gt(blank, 'a')), []],
    [
      'a field that no row has',
      db.or(db.eq(missing, 1), db.in(missing, [1]), db.like(missing, '%'), db.ne(missing, 1)),
      [],
    ],
    ['a missing field is null', db.isNull(missing), [1, 2, 3, 4]],
    ['empty and', db.and(), [1, 2, 3, 4]],
    ['empty or', db.or(), []],
    ['not', db.not(db.or(db.eq(age, 0), db.eq(age, 2))), [3]],
    ['empty in', db.in(age, []), []],
    ['not in nothing', db.not(db.in(age, [])), [1, 2, 3, 4]],
    ['in with null', db.in(age, [17, null, 'abc']), [3, 4]],
    ['in with keys', db.in(age, [17, score]), [2, 3]],
    ['in on raw SQL', db.in(db.raw('t.age + ?', [1]), [3, null]), [2, 4]],
    ['empty in on raw SQL', db.in(db.raw('t.age + ?', [1]), []), []],
    ['raw stays in its brackets', db.and(db.raw('age = ? or age = ?', [0, 2]), db.eq(ok, true)), [1]],
    ['raw against a fraction', db.gt(db.raw('t.age'), 1.5), [2, 3]],
    ['exists', db.exists('select 1 where t.age = :age', { age: 17 }), [3]],
    [
      'text from a form',
      db.and(db.eq(age, '2'), db.eq(ok, 'false'), db.eq(at, '2021-01-01'), db.eq(price, 10), db.eq(score, '2')),
      [2],
    ],
    [
      'a word is no number',
      db.or(db.eq(age, 'abc'), db.eq(age, '2abc'), db.eq(age, ''), db.gt(age, 'abc'), db.eq(at, 'x')),
      [],
    ],
    ['every number differs from a word', db.ne(age, 'abc'), [1, 2, 3]],
    ['a number is not text that starts with it', db.in(name, [0, 50, 7]), [3]],
    ['a fraction orders against integers', db.and(db.gt(age, 1.5), db.lt(age, '2.5')), [2]],
    ['a number past the range orders', db.and(db.lt(age, 1e30), db.gt(big, -(10n ** 40n))), [1, 2, 3]],
    ['bigints are exact', db.or(db.in(big, [2n ** 62n + 1n, 5n]), db.gt(big, 2n ** 62n)), [2]],
    ['decimals order as numbers', db.and(db.gt(price, '9.499'), db.lt(price, 10)), [1]],
    ['text past the length orders', db.gt(name, 'Z'.repeat(50)), [1]],
    ['dates', db.gt(at, new Date('2020-01-02T03:04:05.006Z')), [2]],
    ['JSON', db.eq(data, { a: 1 }), [1]],
    ['text is case-sensitive', db.in(name, ['émile', 'Émile ']), []],
    ['like', db.like(name, '_mi%'), [1]],
    ['like is case-sensitive', db.like(name, '%MILE'), []],
    ['like with escapes', db.like(name, '50\\%\\_\\\\![a]*?.'), [2]],
    ['like on a number', db.like(age, '1_'), [3]],
    ['contains ignores case', db.contains(name, 'éMIL'), [1]],
    ['contains keeps accents', db.contains(name, 'emil'), []],
    ...[...'%_\\![]*?.', '[A]'].map((text) => [`contains a plain ${text}`, db.contains(name, text), [2]]),
    ['contains nothing', db.contains(name, ''), [1, 2, 3]],
    [
      'contains on other kinds',
      db.and(
        db.contains(at, '02T03:04:05.006Z'),
        db.contains(ok, 'TRU'),
        db.contains(score, '.5'),
        db.contains(price, '.50'),
      ),
      [1],
    ],
    ['contains on JSON', db.contains(data, 'word'), [3]],
    ['the longest search', db.contains(name, 'é'.repeat(4000)), []],
  ])('%s', async (_, conditional, expected) => expect(await ids(conditional)).toEqual(expected));

  test('a list of 100,000 works', async () => {
    const numbers = Array.from({ length: 100_000 }, (_, index) => index + 3);
    expect(await ids(db.in(age, numbers))).toEqual([3]);
    expect(await ids(db.in(name, [...numbers.map(String), '50%_\\![a]*?.']))).toEqual([2, 3]);
  });

  test('thousands of terms work, flat or nested by reduce', async () => {
    const terms = Array.from({ length: 5000 }, (_, index) => db.eq(age, index + 3));
    expect(await ids(db.or(...terms))).toEqual([3]);
    expect(await ids(terms.reduce((all, term) => db.or(all, term)))).toEqual([3]);
  });

  test('conditionals nest 100 levels deep', async () => {
    const nest = (depth) =>
      depth === 1
        ? db.eq(age, 2)
        : depth % 2
          ? db.and(db.gt(age, 0), nest(depth - 1))
          : db.or(db.eq(age, 99), nest(depth - 1));
    expect(await ids(nest(100))).toEqual([2]);
    await expect(ids(nest(101))).rejects.toThrow('at most 100 levels');
  });

  const context = (extra = {}) => ({
    dialect: t.storage.dialect,
    bindings: new Bindings(t.storage.dialect),
    resolve: undefined,
    ...extra,
  });

  test('lists of any length share a few statements', () => {
    const key = { sql: 'age', column: table.column('age') };
    const shapes = new Set(
      Array.from({ length: 500 }, (_, length) => compileMatch(key, Array(length + 1).fill(1), context())),
    );
    expect(shapes.size).toBeLessThanOrEqual(10);
    expect(() => compileMatch(key, [undefined], context())).toThrow(InvalidArgumentError);
  });

  test('raw fragments share a cursor, and aliases are qualified', () => {
    const shared = context({ qualify: (alias, field) => (alias === 'order' ? `<${field}>` : undefined) });
    const cursor = { next: 0 };
    expect(compileRaw("order.Total > ? and x.y = 'order.a' + 1.5", [1, 2], shared, cursor)).toMatch(
      /^<Total> > \S+ and x\.y = 'order\.a' \+ 1\.5$/,
    );
    compileRaw('?', [1, 2], shared, cursor);
    expect([shared.bindings.values, cursor.next]).toEqual([[1, 2], 2]);
  });

  test('limit and offset are bound, and checked', async () => {
    const page = async (limit, offset) => {
      const { dialect, bindings } = context();
      const sql = `select id from ${table.quotedName} order by id${dialect.limit(limit, offset, bindings)}`;
      return (await t.storage.read({ sql }, bindings.values)).flat();
    };
    expect([await page(2, 1), await page(undefined, 3), await page(0, undefined), await page(2 ** 40, 3)]).toEqual([
      [2, 3],
      [4],
      [],
      [4],
    ]);
    for (const bad of [-1, 1.5, '1; drop']) await expect(page(bad, undefined)).rejects.toThrow(InvalidArgumentError);
  });

  test('every kind can be ordered and grouped, with null where the dialect says', async () => {
    const { dialect } = t.storage;
    for (const column of table.columns) {
      const sql = dialect.comparable(`t.${column.quotedName}`, column);
      expect(
        await t.storage.read({ sql: `select count(*) from ${table.quotedName} t group by ${sql} order by ${sql}` }, []),
      ).not.toEqual([]);
    }
    const order = dialect.comparable('price', table.column('price'));
    const rows = await t.storage.query(`select id from ${table.quotedName} order by ${order}`);
    expect(rows.map((row) => row.id)).toEqual(dialect.nullsFirst ? [4, 3, 1, 2] : [3, 1, 2, 4]);
  });
});
