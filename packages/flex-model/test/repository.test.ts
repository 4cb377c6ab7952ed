import { UniqueViolationError } from '@medusa/storage';
import { runScript } from '@medusa/testing';
import { db, Flex, FlexRepository, MissingKeyError, StaleModelError } from '../src';
import { describeRepositories, pluck, statementsOf } from './support';

const writesAmong = (statements) => statements.filter((sql) => /^(insert|update|delete)/i.test(sql));
const failing = (work) => async () => {
  await work();
  throw new Error('undo');
};

class Login extends Flex {
  static fields = { email: { type: 'string', unique: true }, visits: 'integer', note: 'string' };
}

test('a repository is frozen by default in production', async () => {
  const script = `const { connect, FlexRepository } = require('@medusa/flex-model');
    const storage = await connect('sqlite::memory:');
    console.log(FlexRepository.get().frozen, new FlexRepository(storage, { frozen: false }).frozen);
    await storage.close();`;
  expect(await runScript(script, { env: { NODE_ENV: 'production' } })).toBe('true false\n');
  expect(await runScript(script, { env: { NODE_ENV: 'development' } })).toBe('false false\n');
});

describeRepositories('saving and deleting', (fresh) => {
  test('inserts, updates and deletes', async () => {
    const { repo } = await fresh();
    expect(FlexRepository.get()).toBe(repo);
    const ada = Flex.build({ name: 'Ada', _draft: true }, 'user');
    expect([await repo.save(ada), ada.id, ada.isNew()]).toEqual([true, 1, false]);
    await repo.save(ada.setName('Augusta').setAge(36));
    expect((await repo.findByPk('user', '1')).toJSON()).toEqual({ id: 1, name: 'Augusta', age: 36 });
    expect([
      await repo.delete(ada),
      ada.isNew(),
      await repo.findByPk('user', 1),
      await repo.findByPk('user', 'x'),
    ]).toEqual([true, true, null, null]);
    await repo.save(ada);
    expect(await repo.exists('user', { where: { id: 1, name: 'Augusta' } })).toBe(true);
  });

  test('writes only what changed, changes inside values included', async () => {
    const { repo, storage } = await fresh();
    await repo.save(repo.create('t', { plain: 'x', json: { list: [1] }, when: new Date(1), bytes: Buffer.from('a') }));
    for (const model of [await repo.findOne('t'), await repo.findOne('t')]) {
      const written = async (change) => {
        change();
        const [sql = ''] = writesAmong(await statementsOf(storage, () => repo.save(model)));
        return sql.match(/plain|json|when|bytes/g) ?? [];
      };
      expect(await written(() => Object.assign(model, { plain: model.plain, when: new Date(model.when) }))).toEqual([]);
      expect(await written(() => model.json.list.push(2))).toEqual(['json']);
      expect(await written(() => model.when.setTime(model.when.getTime() + 1))).toEqual(['when']);
      expect(await written(() => model.bytes[0]++)).toEqual(['bytes']);
      expect(await written(() => (model.plain = 5))).toEqual(['plain']);
      expect(await written(() => undefined)).toEqual([]);
    }
    expect((await repo.findOne('t')).getAttributes()).toEqual({
      plain: '5',
      json: { list: [1, 2] },
      when: new Date(2),
      bytes: Buffer.from('b'),
    });
  });

  test('leaves alone the columns that a partial select did not read', async () => {
    class Note extends Flex {
      body = 'default';
    }
    const { repo } = await fresh();
    await repo.save(Note.build({ title: 'a', body: 'kept' }));
    const partial = await repo.findOne(Note, { select: 'title' });
    await repo.save(partial.setTitle('b'));
    expect((await repo.findOne(Note)).getAttributes()).toEqual({ title: 'b', body: 'kept' });
    const summary = await repo.findOne(Note, { select: 'title', distinct: true });
    await expect(repo.save(summary.setTitle('c'))).rejects.toThrow(MissingKeyError);
  });

  test('updates the old row when the key changes, and says so when the row is gone', async () => {
    const { repo } = await fresh();
    const model = repo.create('t', { a: 1 });
    await repo.save(model);
    const twin = await repo.findOne('t');
    await repo.save(model.setId(9));
    expect(pluck(await repo.find('t'), 'id')).toEqual([9]);
    await expect(repo.save(twin.setA(2))).rejects.toThrow(StaleModelError);
  });

  test('runs async hooks in order, and obeys them', async () => {
    const calls = [];
    class Guarded extends Flex {}
    for (const hook of ['valid', 'preSave', 'postSave', 'preDelete', 'postDelete']) {
      Guarded.prototype[hook] = async function () {
        await new Promise((resolve) => setImmediate(resolve));
        calls.push(`${hook} ${this.id}`);
        if (hook === 'preSave') this.stamp = 1;
        if (this._throws === hook) throw new Error(hook);
        return this._refuses !== hook;
      };
    }
    const { repo, storage } = await fresh();
    for (const _refuses of ['valid', 'preSave']) {
      expect(await repo.saveCollection([Guarded.build({}), Guarded.build({ _refuses })])).toBe(false);
    }
    expect(await storage.schema.tableNames()).toEqual([]);

    const model = Guarded.build({ _refuses: 'preDelete' });
    calls.length = 0;
    expect([await repo.save(model), await repo.delete(model)]).toEqual([true, false]);
    expect(calls).toEqual(['valid undefined', 'preSave undefined', 'postSave 1', 'preDelete 1']);
    await expect(repo.delete(Object.assign(model, { _refuses: '', _throws: 'postDelete' }))).rejects.toThrow(
      'postDelete',
    );
    await expect(repo.save(Guarded.build({ _throws: 'postSave' }))).rejects.toThrow('postSave');
    expect([model.isNew(), pluck(await repo.find(Guarded), 'stamp')]).toEqual([false, [1]]);
  });

  test('lets postSave save its own model again', async () => {
    class Slugged extends Flex {
      static fields = { slug: 'string' };
      async postSave() {
        if (!this.slug) await FlexRepository.get().save(this.setSlug(`post-${this.id}`));
      }
    }
    const { repo } = await fresh();
    await repo.save(new Slugged());
    expect((await repo.findOne(Slugged)).slug).toBe('post-1');
  });

  test('saves a collection of differing shapes, each with its own id', async () => {
    const { repo } = await fresh();
    const models = [{ a: 1 }, { b: 'x' }, { id: 1, a: 2.5 }, {}, { id: null, a: undefined, c: [1] }].map((it) =>
      repo.create('t', it),
    );
    await repo.saveCollection([...models, repo.create('other', { a: true }), models[0]]);
    expect(pluck(models, 'id')).toEqual([2, 3, 1, 4, 5]);
    for (const model of models)
      expect((await repo.findByPk('t', model.id)).getAttributes()).toMatchObject(model.getAttributes());
    expect([
      await repo.deleteCollection(models.slice(1)),
      await repo.count('t'),
      await repo.saveCollection([]),
    ]).toEqual([true, 1, true]);
  });

  test('leaves a default to the database for the rows that give no value', async () => {
    const { repo, storage } = await fresh();
    await storage.execute('create table t (id integer primary key, level integer default 7)');
    const models = [{ id: 1 }, { id: 2, level: null }, { id: 3, level: 1 }, { id: 4 }].map((it) =>
      repo.create('t', it),
    );
    await repo.saveCollection(models);
    expect(pluck(models, 'level')).toEqual([7, null, 1, 7]);
    expect(pluck(await repo.find('t', { order: 'id' }), 'level')).toEqual([7, null, 1, 7]);
  });

  test('stores nothing of a collection that fails, and leaves it ready to save again', async () => {
    const { repo } = await fresh();
    const models = [repo.create('first', { a: 1 }), Login.build({ email: 'a' }), Login.build({ email: 'a' })];
    await expect(repo.saveCollection(models)).rejects.toThrow(UniqueViolationError);
    expect([await repo.count('first'), await repo.count(Login)]).toEqual([0, 0]);
    expect(models.map((model) => [model.isNew(), 'id' in model])).toEqual(Array(3).fill([true, false]));
    models[2].email = 'b';
    await repo.saveCollection(models);
    expect([await repo.count('first'), await repo.count(Login)]).toEqual([1, 2]);
  });

  test('after a rollback, models are as new, as dirty or as stored as before', async () => {
    const { repo } = await fresh();
    const [dirty, doomed, added] = [1, 2, 3].map((a) => repo.create('t', { a }));
    await repo.saveCollection([dirty, doomed]);
    dirty.a = 10;
    const work = async () => {
      await repo.saveCollection([dirty, added]);
      await repo.save(added.setA(30));
      await repo.transaction(() => repo.delete(doomed));
    };
    await expect(repo.transaction(failing(work))).rejects.toThrow('undo');
    expect([added.isNew(), added.id, doomed.isNew()]).toEqual([true, undefined, false]);
    await repo.saveCollection([dirty, doomed, added]);
    expect(pluck(await repo.find('t', { order: 'a' }), 'a')).toEqual([2, 10, 30]);
  });

  test('inserts a model once when it is saved twice at the same time', async () => {
    const { repo } = await fresh();
    const model = repo.create('t', { a: 1 });
    await Promise.all([repo.save(model), repo.save(model), repo.save(model)]);
    expect(await repo.count('t')).toBe(1);
  });

  test('upserts by key or by other columns, and leaves the rest of the row', async () => {
    const { repo } = await fresh();
    await repo.upsert(
      [
        { code: 'a', x: 1, y: 1 },
        { code: 'b', x: 1, y: 1 },
      ].map((it) => repo.create('t', it)),
      { by: 'code' },
    );
    const again = [{ code: 'b', x: 2 }, { code: 'a', y: 3 }, { code: 'c' }].map((it) => repo.create('t', it));
    await repo.upsert(again, { by: ['code'] });
    expect(again[0].toJSON()).toEqual({ id: 2, code: 'b', x: 2, y: 1 });
    await repo.upsert(repo.create('t', { id: 1, x: 9 }));
    await repo.upsert(repo.create('t', { code: 'd' }));
    expect((await repo.find('t', { order: 'code' })).map(({ code, x, y }) => [code, x, y])).toEqual([
      ['a', 9, 3],
      ['b', 2, 1],
      ['c', null, null],
      ['d', null, null],
    ]);
    await expect(repo.upsert(repo.create('t', { x: 1 }), { by: 'code' })).rejects.toThrow(MissingKeyError);
  });

  test('says what is wrong with its arguments', async () => {
    const { repo } = await fresh();
    await expect(repo.save({ name: 'x' } as never)).rejects.toThrow(/Flex\.build/);
    await expect(repo.save(Flex.build({}))).rejects.toThrow(/has no table/);
    await expect(repo.delete(repo.create('t'))).rejects.toThrow(/never saved/);
    await expect(repo.find(Date as never)).rejects.toThrow(/extends Flex/);
    await expect(repo.save(repo.create('t', { owner: repo.create('u') }))).rejects.toThrow(/declare a relation/);
    await repo.save(repo.create('t'));
    for (const key of [undefined, { gt: 0 }, [1], db.raw('1')])
      await expect(repo.findByPk('t', key)).rejects.toThrow(/The key of/);
    expect(() => new FlexRepository(Promise.resolve() as never)).toThrow(/await connect/);
  });

  test('works with a pool of one', async () => {
    const { repo } = await fresh({ pool: { min: 0, max: 1 } });
    await repo.saveCollection([1, 2].map((a) => repo.create('t', { a })));
    for await (const model of repo.iterate('t')) await repo.save(model.setB('x'));
    expect(await repo.transaction(() => repo.count('t', { where: { b: 'x' } }))).toBe(2);
  });
});
