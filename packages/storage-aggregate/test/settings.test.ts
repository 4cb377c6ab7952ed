import { join } from 'node:path';
import { connect } from '@medusa/storage';
import { describeEachDatabase, typeErrors } from '@medusa/testing';
import fc from 'fast-check';
import { Settings } from '../src';
import stored from './fixtures/format-1.json';
import { hasCode, useDatabase } from './helpers';

describeEachDatabase('Settings', (target, open) => {
  const context = useDatabase(target, open);

  async function createStoredTable(table, format) {
    const columns = stored.columns.map((column) =>
      column.name === 'format' ? { ...column, default: format } : column,
    );
    await context.storage.schema.change([{ type: 'createTable', table, columns, primaryKey: ['owner', 'key'] }]);
    await context.storage.knex(table).insert(stored.rows);
  }

  test('reads need no table, and the first write makes it, again after a drop', async () => {
    const settings = new Settings('a', { table: 'fresh', defaults: { n: 1 } });
    expect([await settings.all(), await settings.get('none'), await settings.delete('n')]).toEqual([
      { n: 1 },
      undefined,
      false,
    ]);
    expect(await context.storage.schema.tableNames()).not.toContain('fresh');
    const other = await connect(context.url, { ...target.options, name: 'other' });
    for (let round = 0; round < 2; round++) {
      expect(await settings.update('n', (n) => n + 1)).toBe(2);
      await other.execute('drop table fresh');
    }
    await other.close();
    expect(await settings.get('n')).toBe(1);
  });

  test('a key is the nearest stored value, then the nearest default', async () => {
    const site = new Settings('site', { defaults: { a: 'site default', b: 'site default' } });
    const team = new Settings('team', { parent: site });
    const user = new Settings('user', { parent: team, defaults: { b: 'default', c: 'default', d: 'default' } });
    await Promise.all([site.set('c', 'site'), site.set('d', 'site'), team.set('d', 'team'), site.set('e', 'site')]);
    await user.set('e', 'user');
    const expected = { a: 'site default', b: 'default', c: 'site', d: 'team', e: 'user' };
    expect(await user.all()).toEqual(expected);
    for (const [key, value] of Object.entries(expected)) expect(await user.get(key)).toBe(value);
    expect([await user.has('d'), await user.has('e'), await user.delete('e')]).toEqual([false, true, true]);
    expect(await user.update('e', (value) => `${value}!`)).toBe('site!');
    expect([await user.clear(), await user.get('e')]).toEqual([1, 'site']);
  });

  test.each([false, 0, '', null])('a stored %j wins over a default and a parent', async (value) => {
    const parent = new Settings('falsy parent');
    await parent.set('a', 'parent');
    const settings = new Settings('falsy', { defaults: { a: 'default' }, parent });
    await settings.set('a', value);
    expect([await settings.get('a'), await settings.all()]).toEqual([value, { a: value }]);
    expect(await settings.update('a', (current) => [current])).toEqual([value]);
  });

  test('keys and owners that differ in case, accents or trailing space stay apart', async () => {
    const names = ['a', 'A', 'a ', 'á', '', ' ', '😀', '😁', '__proto__', "'?", '😀'.repeat(255)];
    for (const [index, name] of names.entries()) {
      await new Settings('keys').set(name, index);
      await new Settings(name).set(name, index);
      await new Settings(name).set('same', index);
    }
    const all = await new Settings('keys').all();
    for (const [index, name] of names.entries()) {
      expect([all[name], await new Settings('keys').get(name), await new Settings(name).get('same')]).toEqual([
        index,
        index,
        index,
      ]);
    }
    expect(await new Settings('none').get('toString')).toBeUndefined();
  });

  test('any JSON value, Date or bigint comes back', async () => {
    const settings = new Settings('values');
    const json = fc.jsonValue({ stringUnit: 'binary' }).map((value) => JSON.parse(JSON.stringify(value)));
    const leaf = fc.oneof(json, fc.date({ noInvalidDate: true }), fc.bigInt());
    const property = fc.asyncProperty(fc.oneof(leaf, fc.array(leaf)), async (value) => {
      await settings.set('a', value);
      expect(await settings.get('a')).toEqual(value);
    });
    await fc.assert(property, {
      numRuns: 40,
      examples: [['\0\ud800'], [{ $medusa: 'date' }], ['x'.repeat(2 ** 20 - 2)]],
    });
  });

  test('what cannot be stored is refused, and the old value stays', async () => {
    const settings = new Settings('refused');
    await settings.set('a', 'old');
    for (const value of [undefined, NaN, () => {}, new Map(), 'x'.repeat(2 ** 20)]) {
      await expect(settings.set('a', value)).rejects.toEqual(hasCode(expect.stringMatching(/^INVALID_/)));
      await expect(settings.update('a', () => value)).rejects.toEqual(hasCode(expect.stringMatching(/^INVALID_/)));
    }
    await expect(settings.update('a', () => Promise.reject(new RangeError('No')))).rejects.toThrow(RangeError);
    for (const name of [undefined, 7, 'k'.repeat(256), '\0', '\ud800']) {
      for (const method of ['get', 'set', 'has', 'delete']) {
        await expect(settings[method](name, 1)).rejects.toEqual(hasCode('INVALID_ARGUMENT'));
      }
      expect(() => new Settings(name)).toThrow(hasCode('INVALID_ARGUMENT'));
    }
    expect(await settings.all()).toEqual({ a: 'old' });
  });

  test('four processes that each update 25 times count to 100, from no table', async () => {
    await context.inFourProcesses(`
      for (let round = 0; round < 25; round++) {
        for (const owner of ['shared', 'own ' + index]) {
          await new Settings(owner, { table: 'counted' }).update('visits', (n = 0) => n + 1);
        }
      }`);
    const visits = (owner) => new Settings(owner, { table: 'counted' }).get('visits');
    expect([await visits('shared'), await visits('own 3')]).toEqual([100, 25]);
  });

  test('more updates at once than there are connections lose none', async () => {
    const settings = new Settings('busy', { parent: new Settings('busy parent') });
    const counts = await Promise.all(Array.from({ length: 40 }, () => settings.update('n', async (n = 0) => n + 1)));
    expect([new Set(counts).size, await settings.get('n')]).toEqual([40, 40]);
  });

  test('updates at once inside one transaction lose none', async () => {
    const settings = new Settings('busy in a transaction');
    await settings.prepare();
    await context.storage.transaction(() => Promise.all([1, 2, 3].map(() => settings.update('n', (n = 0) => n + 1))));
    expect(await settings.get('n')).toBe(3);
  });

  test('a write joins the transaction around it', async () => {
    const settings = new Settings('a', { table: 'in_transaction' });
    if (target.dialect === 'mariadb') {
      await expect(context.storage.transaction(() => settings.set('a', 1))).rejects.toThrow(/Call prepare\(\)/);
      await settings.prepare();
    }
    await context.rolledBack(() => settings.set('a', 1));
    await settings.set('b', 2);
    expect(await settings.all()).toEqual({ b: 2 });
  });

  test('a table in format 1 opens, and a damaged value is named and can be set again', async () => {
    await createStoredTable('old', 1);
    const settings = new Settings('user:7', { table: 'old', storage: context.storage });
    expect(await settings.all()).toEqual({ theme: 'dark', seen: { at: new Date(0), bytes: 2n ** 64n } });
    await context.storage.knex('old').where({ key: 'theme' }).update({ value: 'dark' });
    await expect(settings.get('theme')).rejects.toEqual(hasCode('SETTING_DAMAGED'));
    await settings.set('theme', 'light');
    expect(await new Settings('child', { parent: settings }).get('theme')).toBe('light');
  });

  test("a newer format, or another program's table, is refused and left untouched", async () => {
    await createStoredTable('newer', 2);
    await context.storage.knex.schema.createTable('mine', (table) => table.string('owner'));
    await expect(new Settings('user:7', { table: 'newer' }).all()).rejects.toThrow(/format 2.*Upgrade/);
    for (const table of ['newer', 'mine']) {
      for (const method of ['get', 'set', 'delete', 'clear']) {
        await expect(new Settings('user:7', { table })[method]('theme', 1)).rejects.toEqual(hasCode('SETTINGS_FORMAT'));
      }
    }
    expect(await context.storage.knex('newer').select('owner', 'key', 'value').orderBy('key')).toEqual(stored.rows);
  });
});

test('defaults are copied, and bad options are refused at once', () => {
  const defaults = { tags: ['a'] };
  const settings = new Settings('a', { defaults });
  defaults.tags.push('b');
  settings.defaults.tags.push('c');
  expect(settings.defaults).toEqual({ tags: ['a'] });
  for (const options of [{ default: {} }, { defaults: [] }, { parent: 'global' }, { storage: {} }, { table: '' }]) {
    expect(() => new Settings('a', options)).toThrow(hasCode('INVALID_ARGUMENT'));
  }
});

test('types come from the defaults, and a single-value subclass compiles', () => {
  expect(typeErrors([join(__dirname, 'fixtures/usage.ts')])).toBe('');
});
