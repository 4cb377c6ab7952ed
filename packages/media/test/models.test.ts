import { join } from 'node:path';
import { ActiveRecord } from '@medusa/active-record';
import { Flex, FlexRepository } from '@medusa/flex-model';
import { connect } from '@medusa/storage';
import { describeEachDatabase } from '@medusa/testing';
import { Media, MediaMeta, P3Media, P3MediaMeta } from '../src';
import { countQueries, countRows, filesIn, text, useLibrary } from './support/library';

describeEachDatabase('the models', (_target, openDatabase) => {
  const env = useLibrary(openDatabase);
  let library;
  beforeEach(async () => void (library = await env.open()));

  test('have the members of P3Media', async () => {
    const { id } = await library.add(text('x'), { title: 'Notes' });
    const item = await P3Media.model().findByPk(id);
    expect([P3Media, P3MediaMeta, Media.TYPE_FILE, Media.TYPE_FOLDER]).toEqual([Media, MediaMeta, 1, 2]);
    expect([String(item), item.get_label(), item.tableName()]).toEqual(['Notes', 'Notes', 'p3_media']);
    expect(item.getAttributeLabel('md5')).toBe('MD5');
    const meta = await item.getP3MediaMeta();
    expect([meta.id, meta.treeParent_id]).toEqual([id, null]);
    expect(meta.guid).toMatch(/^[\da-f-]{36}$/);
    expect(Math.abs(meta.createdAt - Date.now())).toBeLessThan(600_000);
    expect(item.p3MediaMeta).toBe(meta);
    expect(JSON.parse(JSON.stringify(item))).toMatchObject({ id, title: 'Notes', info: {} });
  });

  test('a form can set the title and description, but not the path, type or access', async () => {
    const item = await library.add(text('x'));
    const { path } = item;
    item.setAttributes({
      title: 'New',
      description: 'Text',
      path: '../secret',
      mimeType: 'text/html',
      type: 2,
      id: 999,
    });
    await item.saveOrFail();
    const meta = await item.getP3MediaMeta();
    meta.setAttributes({ keywords: 'sea', checkAccessRead: 'Nobody', treeParent_id: item.id });
    await meta.saveOrFail();
    const saved = await library.get(item.id);
    expect([saved.title, saved.description, saved.path, saved.mimeType, saved.type]).toEqual([
      'New',
      'Text',
      path,
      'text/plain',
      1,
    ]);
    expect([saved.p3MediaMeta.keywords, saved.p3MediaMeta.checkAccessRead, saved.parentId]).toEqual([
      'sea',
      null,
      null,
    ]);
    item.title = '';
    expect(await item.save()).toBe(false);
    expect(item.getErrors()).toEqual({ title: ['Title cannot be blank.'] });
  });

  test('save and delete keep the meta row and the file in step', async () => {
    const folder = new Media();
    Object.assign(folder, { title: 'By hand', type: Media.TYPE_FOLDER });
    await folder.saveOrFail();
    expect(await countRows(env.storage, 'p3_media_meta')).toBe(1);
    const file = await library.add(text('x'), { folder });
    expect(await (await Media.findByPk(file.id)).delete()).toBe(true);
    await folder.delete();
    await env.expectNothingStored();
  });

  test('a handler that refuses a delete keeps the folder and all in it', async () => {
    const folder = await library.createFolder('Keep');
    await library.add(text('x'), { folder });
    folder.attachEventHandler('onBeforeDelete', (event) => void (event.isValid = false));
    await expect(library.remove(folder, { recursive: true })).rejects.toMatchObject({ code: 'MEDIA_REMOVAL_REFUSED' });
    expect(await library.verify()).toMatchObject({ ok: true, checked: 1 });
  });

  test('a file item cannot be saved without its file', async () => {
    const file = Object.assign(new Media(), { title: 'Ghost', type: Media.TYPE_FILE });
    expect(await file.save()).toBe(false);
    expect(file.getError('path')).toContain('library.add');
    await env.expectNothingStored();
  });

  test('a file item cannot be made up, brought back after its removal, or copied by saving it as new', async () => {
    const meta = { checkAccessRead: 'Editor' };
    const removed = await Media.findByPk((await library.add(text('gone'), { meta })).id);
    await library.remove(removed);
    const { id } = await library.add(text('private'), { meta });
    const copies = [await library.get(id), await Media.findByPk(id)];
    for (const copy of copies) Object.assign(copy, { isNewRecord: true, id: null });
    const madeUp = Media.build({ title: 'Ghost', type: Media.TYPE_FILE, path: 'absent.png' });
    for (const file of [removed, madeUp, ...copies]) {
      expect(await file.save()).toBe(false);
      expect(file.getError('path')).toContain('library.add');
      await expect(file.insert()).rejects.toThrow('library.add');
    }
    expect(await library.verify()).toMatchObject({ ok: true, checked: 1 });
    expect((await library.get(id)).isPublic()).toBe(false);
  });

  test('a folder that is saved as a copy leaves the original its place and its access', async () => {
    const parent = await library.createFolder('Parent');
    const { id } = await library.createFolder('Private', { parent, meta: { checkAccessRead: 'Editor' } });
    const copy = await Object.assign(await library.get(id), { isNewRecord: true, id: null }).saveOrFail();
    const both = [await library.get(id), await library.get(copy.id)];
    for (const folder of both) expect([folder.parentId, folder.isPublic()]).toEqual([parent.id, false]);
    expect(both[0].p3MediaMeta.guid).not.toBe(both[1].p3MediaMeta.guid);
  });

  test('meta given to add is there from the start', async () => {
    const end = new Date('2030-01-02T03:04:05.678Z');
    const { id } = await library.add(text('x'), { meta: { checkAccessRead: 'Editor', owner: '7', end } });
    const { p3MediaMeta: meta } = await library.get(id);
    expect([meta.checkAccessRead, meta.owner, meta.end.getTime()]).toEqual(['Editor', '7', end.getTime()]);
    await expect(library.add(text('y'), { meta: { checkAccesRead: 'Editor' } })).rejects.toThrow('checkAccesRead');
  });

  test('libraries on different storages stay apart', async () => {
    const storage = await connect('sqlite::memory:', { name: 'second' });
    try {
      const root = join(env.folder, 'second');
      const second = await env.open({ storage: 'second', root, baseUrl: '/second' });
      const [mine, theirs] = [await library.add(text('mine')), await second.add(text('theirs'), { title: 'theirs' })];
      const [found] = (await Media.using(storage).search({ treeParent: '_ROOT' })).items;
      expect(found.createUrl()).toMatch(/^\/second\//);
      expect(mine.createUrl()).toMatch(/^\/media\//);
      await expect(library.remove(theirs)).rejects.toThrow('another storage');
      await found.delete();
      expect([filesIn(root), filesIn(env.root)]).toEqual([[], [mine.path]]);
      await second.close();
      expect(() => theirs.createUrl()).toThrow('openMediaLibrary');
    } finally {
      await storage.close();
    }
  });

  describe('attachments', () => {
    class Line extends ActiveRecord {
      static table = 'order_line';
    }
    const titles = (items) => items.map(String);
    let repo, post, a, b, c;
    beforeAll(() => env.storage.execute('create table order_line (a varchar(9), b varchar(9), primary key (a, b))'));
    beforeEach(async () => {
      repo = new FlexRepository(env.storage, { frozen: false });
      await repo.save((post = Flex.build({ name: 'post' }, 'post')));
      [a, b, c] = await Promise.all(['a', 'b', 'c'].map((title) => library.add(text(title), { title })));
    });

    test('keep their order, in lists that stay apart', async () => {
      for (const item of [c, a, b, a]) await library.attach(post, 'gallery', item);
      await library.attach(post, 'Gallery', b);
      expect(titles(await library.attached(post, 'gallery'))).toEqual(['c', 'a', 'b']);
      await library.attach(post, 'gallery', b, { position: 0 });
      await library.attach(post, 'gallery', c, { position: 99 });
      expect(titles(await library.attached(post, 'gallery'))).toEqual(['b', 'a', 'c']);
      expect(await library.detach(post, 'gallery', a)).toBe(1);
      await expect(library.detach(post, 'gallery', undefined)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
      await library.remove(c);
      expect(titles(await library.attached(post, 'gallery'))).toEqual(['b']);
      expect(await library.detach(post, 'gallery')).toBe(1);
      const [cover] = await library.attached(post, 'Gallery');
      expect([cover.createUrl(), cover.isPublic()]).toEqual([b.createUrl(), true]);
      expect(await countRows(env.storage, 'medusa_media_attachment')).toBe(1);
    });

    test('of many models, of several tables and with composite keys, take one query', async () => {
      const lines = [
        ['1,2', '3'],
        ['1', '2,3'],
      ].map(([first, second]) => Object.assign(new Line(), { a: first, b: second }));
      for (const line of lines) await line.saveOrFail();
      const others = Array.from({ length: 3000 }, () => Flex.build({ name: 'other' }, 'note'));
      await repo.saveCollection(others);
      await library.attach(post, 'files', a);
      await library.attach(lines[0], 'files', b);
      await library.attach(lines[1], 'files', c);
      const models = [post, ...lines, await repo.findByPk('post', post.id), ...others];
      // The first query after a schema change also reads the catalogue.
      let found = await library.attached(post, 'files');
      expect(await countQueries(env.storage, async () => (found = await library.attached(models, 'files')))).toBe(1);
      expect(models.slice(0, 4).map((model) => titles(found.get(model)))).toEqual([['a'], ['b'], ['c'], ['a']]);
      expect(others.flatMap((model) => found.get(model))).toEqual([]);
      expect((await library.attached([], 'files')).size).toBe(0);
    });

    test('need a saved model, an item that exists and a short name', async () => {
      await expect(library.attach(Flex.build({}, 'post'), 'gallery', a)).rejects.toThrow('Save');
      await expect(library.attach({ id: 1 }, 'gallery', a)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
      await expect(library.attach(post, 'gallery', 99_999)).rejects.toMatchObject({ code: 'MEDIA_ITEM_NOT_FOUND' });
      await expect(library.attach(post, 'x'.repeat(65), a)).rejects.toThrow('1 to 64 characters');
      await expect(library.attach(post, 'gallery', a, { position: -1 })).rejects.toThrow('position');
      const named = Flex.build({ code: 'x'.repeat(256) }, 'named');
      await env.storage.execute('create table named (code varchar(300) primary key)');
      await repo.save(named);
      await expect(library.attach(named, 'gallery', a)).rejects.toThrow('1 to 255 characters');
    });
  });
});
