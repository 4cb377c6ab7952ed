import { join } from 'node:path';
import { connect, Flex, FlexRepository, manyMany } from '@medusa/flex-model';
import { Settings } from '@medusa/storage-aggregate';
import { describeWithServer } from '@medusa/testing';
import { emptyDatabase, example, later, node, scratch } from './support';

const VALUES = {
  count: 7,
  ratio: 0.1 + 0.2,
  large: 2n ** 62n + 1n,
  small: 5n,
  flag: false,
  code: '00501',
  blank: '',
  day: '2024-02-29',
  at: new Date('1815-12-10T01:02:03.456Z'),
  bytes: Buffer.from([0, 255]),
  nested: { list: [1, '1', 2n ** 70n, new Date(0)], emoji: '🐙' },
  nothing: null,
};

class Thing extends Flex {
  static override relations = { tags: manyMany('tag', 'thing_tag(thing_id, tag_id)') };
}

class Price extends Flex {
  static override fields = {
    sku: { type: 'string', length: 20, nullable: false, unique: true },
    amount: { type: 'decimal', precision: 30, scale: 4 },
    stock: { type: 'integer', default: 3 },
  } as const;
}

async function open(url: string, frozen: boolean) {
  const storage = await connect(url);
  later(() => storage.close());
  return new FlexRepository(storage, { frozen });
}

for (const server of ['postgres', 'mariadb'] as const) {
  describeWithServer(server, `copying SQLite to ${server}`, () => {
    async function prepare() {
      const [file, url] = [join(scratch(), 'app.db'), await emptyDatabase(server)];
      const [source, target] = [await open(file, false), await open(url, true)];
      return { source, target, copy: () => node([example('moving/copy-database.mjs'), file, url]) };
    }

    test('keeps types, ids, counters, indexes, links and settings', async () => {
      const { source, target, copy } = await prepare();
      const many = Array.from({ length: 2500 }, (_, count) => Thing.build({ count }));
      await source.saveCollection([Thing.build({ ...VALUES, tags: [{ name: 'new' }] }), ...many]);
      await source.delete(many.at(-1)!);
      await source.storage.schema.change([
        { type: 'addColumn', table: 'thing', column: { name: '_hidden', kind: 'text', default: 'kept' } },
      ]);
      await source.save(Price.build({ sku: 'a', amount: '12345678901234567890.0100' }));
      await new Settings('site', { storage: source.storage }).set('values', VALUES);

      expect(await copy()).toEqual({
        code: 0,
        stderr: '',
        stdout: 'medusa_settings: 1 row\nprice: 1 row\ntag: 1 row\nthing: 2500 rows\nthing_tag: 1 row\n',
      });

      const thing = (await target.findByPk(Thing, 1, { with: 'tags' }))!;
      expect(thing.getAttributes()).toEqual(VALUES);
      expect(thing.tags().first().name).toBe('new');
      expect(await target.query('select distinct _hidden from thing')).toEqual([{ _hidden: 'kept' }]);
      expect(await target.count(Thing)).toBe(2500);
      expect((await target.findOne(Price))?.amount).toBe('12345678901234567890.0100');
      expect(await new Settings('site', { storage: target.storage }).get('values')).toEqual(VALUES);

      const next = Thing.build({ count: 1 });
      await target.save(next);
      expect(next.id).toBe(2502);
      await expect(target.save(Price.build({ sku: 'a' }))).rejects.toMatchObject({ code: 'UNIQUE_VIOLATION' });
      const links = await target.storage.schema.table('thing_tag');
      expect(links?.foreignKeys.map(({ table }) => table).sort()).toEqual(['tag', 'thing']);
    });

    test('copies no row when a table is in use, or lacks a column', async () => {
      const { source, target, copy } = await prepare();
      await source.saveCollection([source.create('ant', { legs: 6 }), source.create('bee', { legs: 6, wings: 4 })]);
      const fluid = new FlexRepository(target.storage, { frozen: false });
      const bee = fluid.create('bee', { legs: 5 });
      await fluid.save(bee);
      expect(await copy()).toEqual({ code: 1, stdout: '', stderr: '"bee" already has rows in the new database.\n' });
      await fluid.delete(bee);
      expect(await copy()).toMatchObject({ code: 1, stderr: expect.stringContaining('no column "wings"') });
      expect(await target.count('ant')).toBe(0);
    });

    test('fills a table after the one that its foreign key refers to', async () => {
      const { source, target, copy } = await prepare();
      for (const { storage } of [source, target]) {
        await storage.execute('create table zoo (id integer primary key)');
        await storage.execute('create table ape (zoo_id integer, foreign key (zoo_id) references zoo (id))');
      }
      await source.storage.execute('insert into zoo values (4)');
      await source.storage.execute('insert into ape values (4)');
      expect(await copy()).toEqual({ code: 0, stderr: '', stdout: 'zoo: 1 row\nape: 1 row\n' });
    });

    test('fills a table that Medusa did not make, once it is there', async () => {
      const { source, target, copy } = await prepare();
      await source.storage.execute('create table old (seen datetime)');
      await source.storage.execute(`insert into old values ('2024-02-29 13:00:00')`);
      expect(await copy()).toMatchObject({ code: 1, stderr: expect.stringContaining('with medusa freeze') });
      await target.storage.schema.change([
        { type: 'createTable', table: 'old', columns: [{ name: 'seen', kind: 'date' }] },
      ]);
      expect(await copy()).toMatchObject({ code: 0 });
      expect((await target.findOne('old'))?.seen).toEqual(new Date('2024-02-29T13:00:00Z'));
    });
  });
}
