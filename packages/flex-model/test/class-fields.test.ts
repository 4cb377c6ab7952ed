import { inspect } from 'node:util';
import { belongsTo, Flex, hasMany } from '../src';
import { describeRepositories, pluck } from './support';

class Band extends Flex {
  static relations = { records: hasMany(() => Disc, 'band_id') };
  name!: string;
  status = 'draft';
  records = [];
}

class Disc extends Flex {
  static relations = { band: belongsTo(() => Band, 'band_id') };
  band!: Band;
}

describeRepositories('class fields', (fresh) => {
  test('do not hide the relations of built, found and hand-made models', async () => {
    const { repo, storage } = await fresh();
    expect(Object.keys(new Disc())).toEqual(['band']);
    await repo.save(Band.build({ name: 'Ann', records: [{ title: 'A' }] }));
    await repo.save(Object.assign(new Disc(), { band: Band.build({ name: 'Bob' }) }));
    await repo.save(Object.assign(new Band(), { records: [{ title: 'C' }] }));
    await repo.saveCollection(await repo.find(Band));
    const discs = await repo.find(Disc, { order: 'id' });
    discs[0].band = await repo.findByPk(Band, 2);
    await repo.saveCollection(discs);
    expect(pluck(await repo.find(Disc, { order: 'id' }), 'band_id')).toEqual([2, 2, 3]);
    expect(pluck((await storage.schema.refresh('band')).columns, 'name')).toEqual(['id', 'name', 'status']);
  });

  test('a list that a constructor assigns does not count as loaded', async () => {
    class Group extends Flex {
      static table = 'band';
      static relations = Band.relations;
      constructor() {
        super();
        this.records = [];
      }
    }
    const { repo } = await fresh();
    await repo.saveCollection([Group.build({ records: [{}] }), Group.build({ records: [{}, {}] })]);
    const groups = await repo.find(Group, { order: 'id' });
    expect(inspect(groups[0].records())).toBe('[records: not loaded]');
    expect(pluck(await Promise.all(groups.map((it) => it.getRecords())), 'length')).toEqual([1, 2]);
    expect(inspect(groups[0].records())).toContain('band_id: 1');
  });

  test('assigning to a relation that was declared at run time sets the relation', async () => {
    const { repo } = await fresh();
    const label = Flex.build({}, 'label');
    label.relations().add({ name: 'bands', type: 'Has', class: Band, key: 'label_id' });
    label.bands = [{ name: 'Ann' }];
    await repo.save(label);
    expect([Object.keys(label), pluck(await repo.find(Band), 'label_id')]).toEqual([['id'], [1]]);
  });

  test('defaults do not overwrite columns that hydrated rows lack', async () => {
    const { repo } = await fresh();
    await repo.save(Band.build({ name: 'Ann', status: 'live' }));
    const [stored, unsaved] = Band.hydrateAll([{ id: 1, name: 'Ann' }, { name: 'Bob' }]);
    await repo.saveCollection([stored.setName('Anna'), unsaved, new Band().hydrate({ id: 1 })]);
    expect(pluck(await repo.find(Band, { order: 'id' }), 'status')).toEqual(['live', 'draft']);
    await repo.save(Band.build({ status: 'gone' }).hydrate({ id: 1 }));
    expect((await repo.findByPk(Band, 1)).status).toBe('gone');
  });

  test('Object.assign stores "__proto__" as data', async () => {
    const { repo } = await fresh();
    const band = Object.assign(new Band(), JSON.parse('{"__proto__":{"x":1}}'));
    await repo.save(band);
    expect(band).toBeInstanceOf(Band);
    expect((await repo.findOne(Band)).getAttribute('__proto__')).toEqual({ x: 1 });
  });
});
