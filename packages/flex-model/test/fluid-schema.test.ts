import {
  InvalidNameError,
  InvalidValueError,
  NotNullViolationError,
  SchemaChangeError,
  UniqueViolationError,
} from '@medusa/storage';
import { runScript } from '@medusa/testing';
import fc from 'fast-check';
import { db, Flex, MissingKeyError, UnknownFieldError, UnknownTableError } from '../src';
import { widen } from '../src/engine';
import { describeRepositories, failureOf, kindsOf, pluck } from './support';

const VALUES = {
  zip: '00501',
  price: '4.00',
  empty: '',
  looksJson: '["x"]',
  looksDate: '2024-01-01T00:00:00.000Z',
  user_id: 'abc',
  real: 0.1 + 0.2,
  huge: 1e300,
  safe: Number.MAX_SAFE_INTEGER,
  big: 2n ** 62n,
  emoji: '😀 猫',
  yes: true,
  no: false,
  when: new Date('2021-03-28T01:30:00.123Z'),
  bytes: Buffer.from([0, 255, 1]),
  list: [1, '1', null],
  nested: { b: { when: new Date(1), big: 3n }, a: [] },
  nothing: null,
};

const text = fc.string({ unit: 'grapheme', maxLength: 8 }).filter((it) => !it.includes('\0'));
const anyValue = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it + 0),
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  text,
  fc.date({ min: new Date('1000-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
  fc.uint8Array({ maxLength: 4 }).map((it) => Buffer.from(it)),
  fc.array(fc.oneof(fc.integer(), text), { maxLength: 2 }),
  text.map((it) => ({ key: it })),
);

/** The widening rules, written again from the manual: what a column holds after each value in turn. */
function expectedAfter(values) {
  const family = (value) => {
    if (value instanceof Date) return 'date';
    return Buffer.isBuffer(value) ? 'bytes' : typeof value;
  };
  const asText = (value) => (value === null ? null : value instanceof Date ? value.toISOString() : String(value));
  let [state, held] = [undefined, []];
  for (const value of values) {
    held.push(value);
    if (value === null) continue;
    if (state === undefined) state = family(value);
    else if (state !== family(value)) {
      state = [state, family(value)].some((it) => it === 'object' || it === 'bytes') ? 'object' : 'string';
    }
    if (state === 'string') held = held.map(asText);
  }
  return held;
}

test('widening gives the same kind in any order, and never narrows', () => {
  const kind = fc.constantFrom('null', 'boolean', 'integer', 'real', 'bigint', 'text', 'date', 'binary', 'json');
  fc.assert(
    fc.property(kind, kind, kind, (a, b, c) => {
      expect(widen(widen(a, b), c)).toBe(widen(a, widen(c, b)));
      expect(widen(widen(a, b), a)).toBe(widen(a, b));
    }),
  );
});

describeRepositories('the fluid schema', (fresh, target) => {
  test('reads every value back with its type, in a new connection', async () => {
    const { repo, reopen } = await fresh();
    await repo.save(repo.create('thing', VALUES));
    const found = await (await reopen()).repo.findOne('thing');
    expect(found.getAttributes()).toEqual(VALUES);
    expect(Object.keys(found.nested)).toEqual(['b', 'a']);
  });

  test('keeps dates in every time zone', async () => {
    const { repo, database } = await fresh();
    await repo.save(repo.create('thing', { when: VALUES.when }));
    for (const TZ of ['Pacific/Kiritimati', 'Europe/London']) {
      const output = await runScript(
        `const { connect, FlexRepository } = require('@medusa/flex-model');
         const repo = new FlexRepository(await connect(input.url, input.options));
         const { when } = await repo.findByPk('thing', 1);
         await repo.save(repo.create('thing', { when }));
         console.log(when.toISOString());
         await repo.storage.close();`,
        { input: database, env: { TZ } },
      );
      expect(output.trim()).toBe(VALUES.when.toISOString());
    }
    expect(pluck(await repo.find('thing', { where: { when: VALUES.when } }), 'when')).toEqual(
      Array(3).fill(VALUES.when),
    );
  });

  test('reads random sequences back as the widening rules say', async () => {
    const { repo, reopen } = await fresh();
    let run = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(anyValue, { minLength: 2, maxLength: 5 }), async (values) => {
        const table = `sequence_${run++}`;
        for (const value of values) await repo.save(repo.create(table, { value }));
        const other = await reopen();
        expect(pluck(await other.repo.find(table, { order: 'id' }), 'value')).toEqual(expectedAfter(values));
        await other.storage.close();
      }),
      { numRuns: 30 },
    );
  });

  test.each([
    ['NaN', NaN],
    ['an infinity', -Infinity],
    ['an invalid date', new Date(NaN)],
    ['a function', () => 1],
    ['a Map', new Map()],
    ['a nested NaN', { a: [NaN] }],
    ['too large a bigint', 2n ** 64n],
    ['half a surrogate pair', '\ud800'],
  ])('refuses %s, naming the field, and changes nothing', async (_name, value) => {
    const { repo, storage } = await fresh();
    await repo.save(repo.create('old', { good: 1 }));
    for (const table of ['old', 'new']) {
      const error = await failureOf(repo.save(repo.create(table, { good: 'x', culprit: value })));
      expect(error).toBeInstanceOf(InvalidValueError);
      expect(error.message).toContain('culprit');
    }
    expect(await storage.schema.tableNames()).toEqual(['old']);
    expect([await kindsOf(storage, 'old'), await repo.count('old')]).toEqual([{ id: 'integer', good: 'integer' }, 1]);
  });

  test('only widens, and lets a column of nulls take its first kind', async () => {
    const { repo, storage } = await fresh();
    await repo.save(repo.create('t', { a: 1, b: true, c: new Date(0), d: 'x', e: null, f: 1.5 }));
    await repo.save(repo.create('t', { a: 1.5, b: 2, c: 'x', d: [1], e: new Date(0), f: 2 }));
    expect(await kindsOf(storage, 't')).toEqual({
      id: 'integer',
      a: 'real',
      b: 'text',
      c: 'text',
      d: 'json',
      e: 'date',
      f: 'real',
    });
    expect((await repo.findByPk('t', 1)).getAttributes()).toEqual({
      a: 1,
      b: 'true',
      c: '1970-01-01T00:00:00.000Z',
      d: 'x',
      e: null,
      f: 1.5,
    });
  });

  test('compares text by case and trailing space', async () => {
    const { repo } = await fresh();
    await repo.saveCollection(['a', 'A', 'a '].map((name) => repo.create('t', { name })));
    expect(pluck(await repo.find('t', { where: { name: 'a' } }), 'id')).toEqual([1]);
  });

  test('never changes the type of a column that it did not make', async () => {
    const { repo, storage } = await fresh();
    await storage.execute('create table legacy (code integer primary key, amount integer)');
    await expect(repo.save(repo.create('legacy', { code: 1, amount: 'many' }))).rejects.toThrow(/amount/);
    await repo.save(repo.create('legacy', { code: 1, amount: 2, note: 'new' }));
    expect(await kindsOf(storage, 'legacy')).toEqual({ code: 'integer', amount: 'integer', note: 'text' });
    expect((await repo.findByPk('legacy', 1)).note).toBe('new');
  });

  test('reads a missing table or field as empty, and makes neither', async () => {
    const { repo, storage } = await fresh();
    const empty = [repo.find('t'), repo.findOne('t'), repo.findByPk('t', 1), repo.count('t'), repo.exists('t')];
    expect(await Promise.all(empty)).toEqual([[], null, null, 0, false]);
    expect(await storage.schema.tableNames()).toEqual([]);
    await repo.save(repo.create('t'));
    expect(await repo.count('t', { where: { later: 1 } })).toBe(0);
    expect(await repo.find('t', { where: { later: null }, order: 'later desc', select: 'later' })).toHaveLength(1);
  });

  test('makes declared columns and holds values to them', async () => {
    class User extends Flex {
      static fields = {
        name: { type: 'string', length: 3, nullable: false, unique: true },
        age: 'integer',
        role: { type: 'string', default: 'guest' },
        balance: { type: 'decimal', precision: 20, scale: 2 },
      };
    }
    const { repo, storage } = await fresh();
    const user = User.build({ name: '😀😀😀', balance: '123456789012345678.90' });
    await repo.save(user);
    expect(user.role).toBe('guest');
    expect((await repo.findOne(User)).balance).toBe('123456789012345678.90');
    await expect(repo.save(User.build({ name: '😀😀😀' }))).rejects.toThrow(UniqueViolationError);
    await expect(repo.save(User.build({ name: null }))).rejects.toThrow(NotNullViolationError);
    await expect(repo.save(User.build({ age: 1 }))).rejects.toThrow(NotNullViolationError);
    for (const data of [{ name: 'long' }, { name: 5 }, { name: 'a', age: 1.5 }, { name: 'a', age: 'x' }]) {
      await expect(repo.save(User.build(data))).rejects.toThrow(InvalidValueError);
    }
    expect(await kindsOf(storage, 'user')).toEqual({
      id: 'integer',
      name: 'text',
      age: 'integer',
      role: 'text',
      balance: 'decimal',
    });
  });

  test('makes the key that a class or its data asks for', async () => {
    class Stock extends Flex {
      static primaryKey = ['shop', 'item'];
    }
    const { repo } = await fresh();
    await repo.saveCollection([Stock.build({ shop: 'a', item: 1, left: 5 }), repo.create('page', { id: 'home' })]);
    expect((await repo.findByPk(Stock, { item: 1, shop: 'a' })).left).toBe(5);
    expect((await repo.findByPk(Stock, ['a', 1])).left).toBe(5);
    expect((await repo.findByPk('page', 'home')).id).toBe('home');
    await expect(repo.findByPk(Stock, 'a')).rejects.toThrow(/"shop", "item"/);
    await expect(repo.save(Stock.build({ shop: 'a' }))).rejects.toThrow(MissingKeyError);
    await expect(repo.save(repo.create('page', {}))).rejects.toThrow(MissingKeyError);
  });

  test('takes awkward names, and refuses those that it could not keep apart', async () => {
    const { repo, storage } = await fresh();
    const data = { 'a.b': 1, 'x as y': 2, 'what?': 3, ':p': 4, 'q"`\'': 5, select: 6, 'a, b desc': 7, 7: 8 };
    await repo.save(repo.create('order.by me?', data));
    for (const [name, value] of Object.entries(data)) {
      const found = await repo.findOne('order.by me?', { where: { [name]: value }, order: name, select: [name] });
      expect(found.getAttributes()).toEqual({ [name]: value });
    }
    await expect(repo.save(repo.create('order.by me?', { Select: 1 }))).rejects.toThrow(InvalidNameError);
    await expect(repo.save(repo.create('other', { ['x'.repeat(64)]: 1 }))).rejects.toThrow(InvalidNameError);
    expect(await storage.schema.tableNames()).toEqual(['order.by me?']);
  });

  test('keeps data that is named like a member', async () => {
    const { repo, reopen } = await fresh();
    const json =
      '{"__proto__":{"polluted":1},"constructor":"c","then":"t","meta":{"a":1},"valid":false,"toJSON":1,"uuid":"u","hash":"h"}';
    await repo.saveCollection(Array.from({ length: 30 }, () => Flex.build(JSON.parse(json), 't')));
    const { repo: other } = await reopen();
    for (const model of await other.find('t')) {
      expect(Object.entries(model.getAttributes()).sort()).toEqual(Object.entries(JSON.parse(json)).sort());
      expect([model.meta().table, model.valid(), model.constructor, model.polluted, model.uuid]).toEqual([
        't',
        true,
        Flex,
        undefined,
        'u',
      ]);
    }
    const model = await other.findByPk('t', 1);
    model.setMeta('changed');
    model.valid = 'assigned' as never;
    await other.save(model);
    expect((await repo.findByPk('t', 1)).getAttributes()).toMatchObject({ meta: 'changed', valid: 'assigned' });
    expect({}['polluted']).toBeUndefined();
  });

  test('when frozen, refuses what is unknown and says the way out', async () => {
    const { repo, storage, reopen } = await fresh();
    await repo.save(repo.create('t', { a: 1 }));
    expect(repo.freeze().frozen).toBe(true);
    const error = await failureOf(repo.save(repo.create('t', { b: 1 })));
    expect(error).toBeInstanceOf(UnknownFieldError);
    expect(error.message).toMatch(/"b".*frozen: false/);
    await expect(repo.find('t', { where: { b: 1 } })).rejects.toThrow(UnknownFieldError);
    await expect(repo.save(repo.create('t', { a: 1.5 }))).rejects.toThrow(InvalidValueError);
    await expect(repo.find('u')).rejects.toThrow(UnknownTableError);
    await expect(repo.save(repo.create('u'))).rejects.toThrow(UnknownTableError);
    expect(await kindsOf(storage, 't')).toEqual({ id: 'integer', a: 'integer' });

    const { repo: fluid } = await reopen();
    await fluid.save(fluid.create('t', { b: 1 }));
    expect(await repo.save(repo.create('t', { b: 2 }))).toBe(true);
  });

  test('lets five processes race for one missing table', async () => {
    const { repo, storage, database } = await fresh();
    const script = `const { connect, FlexRepository } = require('@medusa/flex-model');
      const repo = new FlexRepository(await connect(input.url, input.options));
      await new Promise((resolve) => setTimeout(resolve, input.start - Date.now()));
      await repo.save(repo.create('race', { ['field' + input.n]: input.n, shared: [1, 1.5, 'x', true, 2][input.n] }));
      await repo.storage.close();`;
    const start = Date.now() + 1500;
    await Promise.all([0, 1, 2, 3, 4].map((n) => runScript(script, { input: { ...database, n, start } })));
    expect(pluck(await repo.find('race'), 'shared').sort()).toEqual(['1', '1.5', '2', 'true', 'x']);
    expect(Object.keys(await kindsOf(storage, 'race')).sort()).toEqual([
      'field0',
      'field1',
      'field2',
      'field3',
      'field4',
      'id',
      'shared',
    ]);
  });

  test('lets saves in one process race too', async () => {
    const { repo } = await fresh();
    await Promise.all(
      Array.from({ length: 12 }, (_, n) =>
        repo.save(repo.create('race', { [`f${n}`]: n, shared: n % 3 ? n : `${n}` })),
      ),
    );
    expect(await repo.count('race')).toBe(12);
  });

  test('notices a column that another connection has added or widened', async () => {
    const { repo, reopen } = await fresh();
    const { repo: other } = await reopen();
    await repo.save(repo.create('t', { a: true }));
    await repo.findByPk('t', 1);
    await other.save(other.create('t', { a: false, b: new Date(5) }));
    expect((await repo.findByPk('t', 2)).b).toEqual(new Date(5));
    await other.save(other.create('t', { a: 'x', c: 1 }));
    expect(pluck(await repo.find('t', { select: 'a', order: 'id' }), 'a')).toEqual(['true', 'false', 'x']);
    await other.save(other.create('t', { a: [1], d: 1 }));
    await repo.save(repo.create('t', { a: 'text' }));
    expect((await other.findByPk('t', 5)).a).toBe('text');
    await other.save(other.create('t', { e: 1 }));
    expect(await repo.count('t', { where: { e: 1 } })).toBe(1);
    await other.save(other.create('t', { f: 'new' }));
    expect(await repo.findByPk('t', 7, { select: ['*', db.raw('1 + 1 as two')] })).toMatchObject({ f: 'new', two: 2 });
  });

  if (target.dialect === 'mariadb') {
    test("refuses a schema change inside the caller's transaction, and commits nothing", async () => {
      const { repo } = await fresh();
      await repo.save(repo.create('t', { a: 1 }));
      const work = async () => {
        await repo.save(repo.create('t', { a: 2 }));
        await repo.save(repo.create('t', { b: 3 }));
      };
      await expect(repo.transaction(work)).rejects.toThrow(SchemaChangeError);
      expect(await repo.count('t')).toBe(1);
    });
  } else {
    test("takes a schema change back with the caller's transaction", async () => {
      const { repo, storage } = await fresh();
      await repo.save(repo.create('t', { a: 1 }));
      const model = repo.create('t', { a: 'x', b: 3 });
      await expect(
        repo.transaction(() => repo.save(model).then(() => Promise.reject(new Error('no')))),
      ).rejects.toThrow('no');
      expect(await kindsOf(storage, 't')).toEqual({ id: 'integer', a: 'integer' });
      await repo.save(model);
      expect(pluck(await repo.find('t', { order: 'id' }), 'a')).toEqual(['1', 'x']);
    });
  }

  if (target.dialect === 'sqlite') {
    test('keeps child rows, triggers, indexes and views when it widens, in a transaction too', async () => {
      const { repo, storage } = await fresh();
      await repo.save(repo.create('parent', { a: 1 }));
      await storage.execute('create table child (parent_id integer references parent (id) on delete cascade)');
      await storage.execute('create trigger adopt after insert on parent begin insert into child values (new.id); end');
      await storage.execute('create index by_a on parent (a)');
      await storage.execute('create view everyone as select a from parent');
      await storage.execute('insert into child values (1)');
      await repo.transaction(() => repo.save(repo.create('parent', { a: 'x' })));
      expect(await storage.query('select * from child')).toEqual([{ parent_id: 1 }, { parent_id: 2 }]);
      expect(await storage.query('select * from everyone order by a')).toEqual([{ a: '1' }, { a: 'x' }]);
      expect(pluck((await storage.schema.refresh('parent')).indexes, 'name')).toEqual(['by_a']);
    });
  }
});
