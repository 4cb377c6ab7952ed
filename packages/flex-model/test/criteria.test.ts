import fc from 'fast-check';
import { db, Flex, InvalidCriteriaError } from '../src';
import { describeRepositories, pluck } from './support';

const PEOPLE = [
  { name: 'Ada', age: 36, city: 'London' },
  { name: 'Bea', age: 17, city: 'Oslo' },
  { name: 'Cal', age: 36, city: null },
  { name: "D'Arcy", age: 0, city: 'Oslo' },
];

describeRepositories('criteria', (fresh) => {
  let repo;
  const ids = async (criteria) => pluck(await repo.find('person', { order: 'id', ...criteria }), 'id');
  beforeEach(async () => {
    ({ repo } = await fresh());
    await repo.saveCollection(PEOPLE.map((person) => repo.create('person', person)));
  });

  test('where takes attributes or a conditional', async () => {
    expect(await ids({ where: { age: 36, name: 'Ada' } })).toEqual([1]);
    expect(await ids({ where: { city: null } })).toEqual([3]);
    expect(await ids({ where: { city: ['London', null] } })).toEqual([1, 3]);
    expect(await ids({ where: { age: [] } })).toEqual([]);
    expect(await ids({ where: { 't.name': "D'Arcy" } })).toEqual([4]);
    expect(await ids({ where: { name: 0 } })).toEqual([]);
    expect(await ids({ where: db.and(db.gt(db.key('age'), 0), db.eq(db.key('t', 'city'), 'Oslo')) })).toEqual([2]);
  });

  test('refuses what could match more than was meant, with or without the table', async () => {
    const bad = [
      { where: { id: undefined } },
      { where: { id: { $gt: 0 } } },
      { where: { id: [1, undefined] } },
      { where: { id: [{}] } },
      { where: '1 = 1' },
      { where: null },
      { where: [] },
      { name: 'Ada' },
      { limit: -1 },
      { limit: '1; drop table person' },
      { offset: 0.5 },
      { order: { name: 'asc' } },
      { condition: { id: 1 } },
      { params: [1] },
      'id = 1',
      null,
    ];
    for (const table of ['person', 'missing']) {
      for (const criteria of bad) await expect(repo.find(table, criteria)).rejects.toThrow(InvalidCriteriaError);
    }
  });

  test('order, select and group take names only', async () => {
    for (const option of ['order', 'select', 'group']) {
      for (const text of ['name; drop table person', '(select 1)', 'length(name)', 'name desc --', 'name,', '1']) {
        await expect(repo.find('person', { [option]: text })).rejects.toThrow(/needs db\.raw/);
      }
    }
    expect(await ids({ order: 'age DESC, t.name desc' })).toEqual([3, 1, 2, 4]);
    expect(await ids({ order: [db.raw('length(t.name) desc'), 'id desc'] })).toEqual([4, 3, 2, 1]);
    const found = await repo.findOne('person', { select: ['name', db.raw('age + ? as later', [1])], order: 'later' });
    expect(found.toJSON()).toEqual({ id: 4, name: "D'Arcy", later: 1 });
  });

  test('condition, join and having take SQL with params', async () => {
    expect(
      await ids({
        condition: 'age > :age or name = :name',
        params: { age: 20, name: "D'Arcy" },
        where: { city: 'Oslo' },
      }),
    ).toEqual([4]);
    expect(await ids({ alias: 'p', condition: 'p.id in (?)', params: [[2, 3]] })).toEqual([2, 3]);
    const join = 'join person peer on peer.age >= t.age and peer.id > ?';
    const criteria = { join, condition: 't.age > ?', params: [0, 10] };
    expect(await ids(criteria)).toEqual([1, 2, 3]);
    expect(await ids({ ...criteria, limit: 2, offset: 1 })).toEqual([2, 3]);
    expect(await ids({ ...criteria, where: { 'peer.name': 'Bea' } })).toEqual([2]);
    expect(await repo.count('person', criteria)).toBe(3);

    const grouped = { select: ['age', db.raw('count(*) as n')], group: 'age', having: 'count(*) > ?', params: [1] };
    expect((await repo.find('person', grouped)).map((row) => row.toJSON())).toEqual([{ age: 36, n: 2 }]);
    expect(await repo.count('person', grouped)).toBe(1);
    expect((await repo.findOne('person', { select: db.raw('max(age) as oldest') })).oldest).toBe(36);
  });

  test('distinct, limit, offset and index', async () => {
    const distinct = { select: 'age', distinct: true, order: 'age' };
    expect([pluck(await repo.find('person', distinct), 'age'), await repo.count('person', distinct)]).toEqual([
      [0, 17, 36],
      3,
    ]);
    expect([await ids({ limit: 0 }), await ids({ offset: 3 }), await ids({ limit: 2, offset: 1 })]).toEqual([
      [],
      [4],
      [2, 3],
    ]);
    await repo.save(repo.create('person', { name: '__proto__' }));
    const byName = await repo.find('person', { index: 'name', select: 'age' });
    expect([byName.Bea.age, byName['__proto__'].id, byName.constructor]).toEqual([17, 5, undefined]);
  });

  test('scopes add up, and the default scope stays until it is reset', async () => {
    class Adult extends Flex {
      static table = 'person';
      static defaultScope = { condition: 't.age >= 18', order: 'id desc' };
      static scopes = { living: (city) => ({ where: { city } }), named: { order: 'name' } };
    }
    expect(pluck(await repo.find(Adult), 'id')).toEqual([3, 1]);
    expect(pluck(await repo.find(Adult, { scopes: 'named', alias: 'a' }), 'id')).toEqual([1, 3]);
    expect(pluck(await repo.find(Adult, { scopes: { living: 'London' } }), 'id')).toEqual([1]);
    expect([await repo.findByPk(Adult, 2), await repo.count(Adult, { resetScope: true })]).toEqual([null, 4]);
    await expect(repo.find(Adult, { scopes: 'toString' })).rejects.toThrow(/Its scopes: "living", "named"/);
  });

  test('paginate gives pages that never overlap', async () => {
    const page = (number) => repo.paginate('person', { page: number, pageSize: 3, order: 'age' });
    const [first, second, beyond] = [await page(1), await page('2'), await page(3)];
    expect({ ...first, items: pluck(first.items, 'id') }).toEqual({
      items: [4, 2, 1],
      total: 4,
      page: 1,
      pageCount: 2,
    });
    expect([pluck(second.items, 'id'), beyond.items]).toEqual([[3], []]);
    expect(await repo.paginate('missing')).toEqual({ items: [], total: 0, page: 1, pageCount: 0 });
    for (const bad of [0, 'x', 1.5]) await expect(page(bad)).rejects.toThrow(/page takes/);
  });

  test('iterate gives what find gives, in any order', async () => {
    const rows = Array.from({ length: 2300 }, (_, n) => ({ a: n % 7 ? n % 3 : null, b: n % 5 ? `b${n % 4}` : null }));
    await repo.saveCollection(rows.map((row) => repo.create('many', row)));
    const order = fc
      .shuffledSubarray(['a', 'b', db.raw('id % 2')])
      .chain((terms) =>
        fc.tuple(
          ...terms.map((term) =>
            typeof term === 'string' ? fc.constantFrom(term, `${term} desc`) : fc.constant(term),
          ),
        ),
      );
    const window = fc.constantFrom({}, { offset: 150, limit: 2001 }, { select: 'b' });
    await fc.assert(
      fc.asyncProperty(order, window, async (terms, rest) => {
        const seen = [];
        for await (const model of repo.iterate('many', { order: terms, ...rest })) seen.push(model.id);
        expect(seen).toEqual(pluck(await repo.find('many', { order: [...terms, 'id'], ...rest }), 'id'));
      }),
      { numRuns: 12 },
    );
  });

  test('iterate skips nothing when the loop deletes', async () => {
    await repo.saveCollection(Array.from({ length: 2100 }, (_, n) => repo.create('many', { n })));
    const passed = [];
    for await (const model of repo.iterate('many', { order: 'n desc' })) {
      if (passed.push(model) % 700 === 0) await repo.deleteCollection(passed.slice(-700));
    }
    expect([passed.length, await repo.count('many')]).toEqual([2100, 0]);
  });
});
