import { InvalidArgumentError } from '@medusa/core-object';
import {
  ForeignKeyViolationError,
  InvalidValueError,
  NotNullViolationError,
  QueryError,
  UniqueViolationError,
} from '../src';
import { conformance, insert, select } from './support/harness';

conformance('raw SQL', (t) => {
  let people;
  beforeAll(async () => {
    people = await t.table({ name: 'text', age: 'integer', born: 'date', ok: 'boolean' }, { table: 'people' });
    await insert(t.storage, people, [
      { name: 'Ada', age: 36, born: new Date('1815-12-10'), ok: true },
      { name: "O'Neil?", age: 5, born: new Date('2020-01-01T10:00:00.5Z'), ok: false },
    ]);
  });
  const names = async (where, params?) =>
    (await t.storage.query(`select name from people where ${where} order by id`, params)).map((row) => row.name);

  test('values are bound by position or by name', async () => {
    expect(await names('name = ?', ["O'Neil?"])).toEqual(["O'Neil?"]);
    expect(await names('name = ?', ["' or 1=1 --"])).toEqual([]);
    expect(await names('age >= :n and age <= :n and ok = :ok', { n: 36, ok: true, unused: 1 })).toEqual(['Ada']);
    expect(await names('born = ?', [new Date('2020-01-01T10:00:00.5Z')])).toEqual(["O'Neil?"]);
  });

  test('? and :x in literals, names, comments and casts are not placeholders', async () => {
    const label = t.storage.dialect.quote('a ? :x');
    const cast = t.pick({ postgres: 'age::int', other: 'age' });
    const sql = `select '? :x ''?' as ${label} /* ? :x */, ${cast} as n -- ? :x\n from people where age = :age -- ?`;
    expect(await t.storage.query(sql, { age: 5 })).toEqual([{ 'a ? :x': "? :x '?", n: 5 }]);
  });

  test('an array spreads, and may be empty or have 100,000 items', async () => {
    const many = Array.from({ length: 100_000 }, (_, at) => at + 6);
    expect(await names('age in (:ages)', { ages: [] })).toEqual([]);
    expect(await names('age not in ( ? )', [[]])).toHaveLength(2);
    expect(await names('age IN (?) and age > ?', [many, 1])).toEqual(['Ada']);
    expect(await names('age not in (?)', [many])).toEqual(["O'Neil?"]);
    expect(await names('age in (?, 5)', [[1, 36]])).toHaveLength(2);
    expect(await names('age in (?)', [5])).toHaveLength(1);
  });

  test.each([
    ['age = ?', undefined],
    ['age = ?', [undefined]],
    ['age = ?', [1, 2]],
    ['age = ?', { age: 1 }],
    ['age = :age', [1]],
    ['age = :age', {}],
    ['age = :constructor', {}],
    ['age = ?', 1],
  ])('"%s" with %p is refused', (where, params) => expect(names(where, params)).rejects.toThrow(InvalidArgumentError));

  test.each([NaN, new Date(NaN), () => 1, new Map()])('%p cannot be bound', (value) =>
    expect(names('age = ?', [value])).rejects.toThrow(InvalidValueError),
  );

  test('numbers come back exact, and in one form', async () => {
    const table = await t.table({ big: 'bigint', price: 'decimal', day: 'day' }, { table: 'numbers' });
    await insert(t.storage, table, [
      { big: 2n ** 62n + 1n, price: 1.5, day: '2024-02-29' },
      { big: 3n, price: 2, day: '2024-03-01' },
    ]);
    expect(await t.storage.query('select big, price, day from numbers order by id desc')).toEqual([
      { big: 3, price: '2.00', day: '2024-03-01' },
      { big: 2n ** 62n + 1n, price: '1.50', day: '2024-02-29' },
    ]);
    expect(await t.storage.query('select count(*) as n, sum(age) as total from people')).toEqual([{ n: 2, total: 41 }]);
    expect(await t.storage.query('select id from numbers where big = ?', [2n ** 62n])).toEqual([]);
    expect(await t.storage.query('select id from numbers where big + 0 = ?', [2n ** 62n + 1n])).toEqual([{ id: 1 }]);
    expect(await t.storage.query('select id from numbers where big in (?)', [[2n ** 62n, 2n ** 62n + 2n]])).toEqual([]);
    await t.storage.execute('update people set name = ? where id = 0 or age = ?', [2 ** 40, 36]);
    expect(await names('age = 36')).toEqual(['1099511627776']);
    await t.storage.execute("update people set name = 'Ada' where age = 36");
  });

  test('odd labels are kept', async () => {
    const { quote } = t.storage.dialect;
    const [row] = await t.storage.query(`select 'x' as ${quote('__proto__')}, 2 as ${quote('constructor')}`);
    expect(Object.entries(row)).toEqual([
      ['__proto__', 'x'],
      ['constructor', 2],
    ]);
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
    const sql = `select age as a, id as ${quote('2')}, name as a, id + 1 as ${quote('1')} from people order by id desc`;
    const { columns, rows } = await t.storage.readNamed({ sql }, []);
    expect([columns, rows]).toEqual([
      ['a', '2', 'a', '1'],
      [
        [5, 2, "O'Neil?", 3],
        [36, 1, 'Ada', 2],
      ],
    ]);
    expect(await t.storage.read({ sql }, [])).toEqual(rows);
    expect(await t.storage.read({ sql, expects: { tables: [people], columns: Array(4).fill(undefined) } }, [])).toEqual(
      rows,
    );
  });

  test('changes counts the rows matched', async () => {
    expect(await t.storage.execute('update people set age = age')).toEqual({ changes: 2 });
    expect(await t.storage.execute('delete from people where age > ?;', [99])).toEqual({ changes: 0 });
    expect(await t.storage.execute('create table scratch (n integer)')).toEqual({ changes: 0 });
    expect(await t.storage.query('insert into scratch values (?) returning n', [4])).toEqual([{ n: 4 }]);
    expect(await t.storage.write({ sql: 'update people set age = age' }, [])).toBe(2);
  });

  test('a second statement, no statement and transaction control are refused', async () => {
    await expect(t.storage.execute('update people set age = 0; delete from people')).rejects.toThrow(QueryError);
    for (const sql of ['', ' -- nothing', 'BEGIN', '/**/ commit'])
      await expect(t.storage.execute(sql)).rejects.toThrow(InvalidArgumentError);
    expect(await names('age > 0')).toHaveLength(2);
  });

  test('driver failures become coded errors that keep their cause', async () => {
    const { storage } = t;
    const table = await t.table(
      { 'a, b': 'text', 'c"d.e': { kind: 'integer', nullable: false } },
      { table: 'odd.name', unique: [['a, b', 'c"d.e']] },
    );
    const row = { 'a, b': "it's)=(", 'c"d.e': 1 };
    await insert(storage, table, [row]);
    const error = await storage.transaction(() => insert(storage, table, [row])).catch((caught) => caught);
    expect(error).toBeInstanceOf(UniqueViolationError);
    expect(error).toMatchObject({
      code: 'UNIQUE_VIOLATION',
      table: 'odd.name',
      columns: ['a, b', 'c"d.e'],
      cause: expect.anything(),
    });
    await expect(storage.execute('update people set id = 1')).rejects.toMatchObject({
      table: 'people',
      columns: ['id'],
    });
    await expect(insert(storage, table, [{ ...row, 'c"d.e': null }])).rejects.toThrow(NotNullViolationError);
    await expect(insert(storage, table, [{ 'a, b': 'x' }])).rejects.toThrow(NotNullViolationError);
    await storage.execute('create table pets (owner bigint, foreign key (owner) references people (id))');
    await expect(storage.execute('insert into pets values (99)')).rejects.toThrow(ForeignKeyViolationError);
    await expect(storage.query('select nothing_here from people')).rejects.toMatchObject({
      name: 'QueryError',
      retryable: false,
    });
  });

  test('query is raised on every path, for failures too', async () => {
    const { storage } = t;
    const table = await t.table({ v: 'integer' });
    const seen = [];
    const listener = (event) => seen.push(event);
    storage.on('query', listener);
    await storage.query('select id from people where id = ?', [7]);
    await storage.transaction(() => insert(storage, table, [{ v: 1 }]));
    await select(storage, table);
    await storage.knex('people').where({ id: 8 });
    for await (const batch of storage.stream('select 9 as n')) expect(batch.rows).toEqual([[9]]);
    await storage.query('select wrong').catch(() => undefined);
    storage.off('query', listener);
    await storage.query('select 1');
    const verbs = seen.map(({ sql }) => sql.split(' ')[0]).filter((verb) => !['pragma', 'set'].includes(verb));
    expect(verbs.slice(0, 6)).toEqual(['select', 'begin', 'insert', 'commit', 'select', 'select']);
    expect(seen[0]).toEqual({ sql: expect.stringContaining('from people'), params: [7], ms: expect.any(Number) });
    expect(seen.filter(({ params }) => params[0] === 8)).toHaveLength(1);
    expect(seen.slice(-2).map(({ sql }) => sql)).toEqual(['select 9 as n', 'select wrong']);
  });

  beforeAll(async () => {
    const table = await t.table({ v: 'bigint' }, { table: 'streamed' });
    await insert(
      t.storage,
      table,
      Array.from({ length: 3000 }, (_, at) => ({ v: 2n ** 60n + BigInt(at) })),
    );
  });

  describe.each([
    ['one table', 'select id, v, id as v from streamed where id > ? order by -id desc'],
    [
      'a join',
      'select a.id, a.v, b.id as v from streamed a join streamed b on a.id = b.id where a.id > ? order by a.id',
    ],
  ])('a stream of %s', (_title, sql) => {
    const collect = async (batches, each = async () => undefined) => {
      const all = [];
      for await (const batch of batches) {
        all.push(batch);
        await each();
      }
      return all;
    };

    test('gives exact rows in batches, and the labels of an empty result', async () => {
      const batches = await collect(t.storage.stream(sql, [0]));
      expect(batches.map((batch) => batch.rows.length)).toEqual([1000, 1000, 1000]);
      expect(batches[2].rows.at(-1)).toEqual([3000, 2n ** 60n + 2999n, 3000]);
      expect(await collect(t.storage.stream(sql, [9999]))).toEqual([{ columns: ['id', 'v', 'v'], rows: [] }]);
    });

    test.each(['outside', 'inside'])(
      '%s a transaction, the reader may write, stop early or fail, with a pool of one',
      async (place) => {
        const storage = await t.connect({ pool: { max: 1 } });
        const run = (work) => (place === 'inside' ? storage.transaction(work) : work());
        await run(async () => {
          const batches = await collect(storage.stream(sql, [0]), () => storage.execute('update people set age = age'));
          expect(batches.flatMap((batch) => batch.rows)).toHaveLength(3000);
          for await (const batch of storage.stream(sql, [0])) if (batch.rows.length > 0) break;
          expect(await storage.query('select 1 as n')).toEqual([{ n: 1 }]);
        });
        await expect(run(() => collect(storage.stream('select wrong from streamed')))).rejects.toThrow(QueryError);
        expect(await storage.query('select 1 as n')).toEqual([{ n: 1 }]);
      },
    );

    test('leaving early frees the connection', async () => {
      const storage = await t.connect({ pool: { max: 2 } });
      for (let round = 0; round < 4; round++)
        for await (const batch of storage.stream(sql, [0])) if (batch.rows.length > 0) break;
      expect(await storage.query('select 1 as n')).toEqual([{ n: 1 }]);
    });
  });
});
