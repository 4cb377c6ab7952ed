import { describeEachDatabase } from '@medusa/testing';
import { Media } from '../src';
import { countQueries, filesIn, text, useLibrary } from './support/library';

describeEachDatabase('folders', (_target, openDatabase) => {
  const env = useLibrary(openDatabase);
  let library;
  beforeEach(async () => void (library = await env.open()));

  async function chain(length, parent?) {
    const folders = [];
    while (folders.length < length)
      folders.push(await library.createFolder('level', { parent: folders.at(-1) ?? parent }));
    return folders;
  }

  test('getFolderItems nests sub-folders by title, and leaves files out', async () => {
    const trips = await library.createFolder('Trips');
    const made = {};
    for (const title of ['day 10', 'Zoo', 'Day 2', 'Église'])
      made[title] = await library.createFolder(title, { parent: trips });
    const cats = await library.createFolder('Cats', { parent: made.Zoo.id });
    await library.add(text('x'), { folder: trips });
    const entry = ({ id, title }, items = []) => ({ id, label: title, url: `/media/?folder=${id}`, items });
    const inside = [entry(made['Day 2']), entry(made['day 10']), entry(made['Église']), entry(made.Zoo, [entry(cats)])];
    expect(await trips.getFolderItems()).toEqual(inside);
    expect(await library.getFolderItems()).toEqual([entry(trips, inside)]);
    expect(await new Media().getFolderItems()).toEqual([entry(trips, inside)]);
  });

  test('getFolderItems takes as many queries for twenty levels as for two', async () => {
    const [top, below] = await chain(2);
    await top.getFolderItems();
    const few = await countQueries(env.storage, () => top.getFolderItems());
    await chain(18, below);
    expect(await countQueries(env.storage, () => top.getFolderItems())).toBe(few);
    expect(few).toBe(1);
  });

  test('move takes items between folders and to the top level', async () => {
    const [a, b] = await chain(2);
    const file = await library.add(text('x'), { folder: a });
    const stale = await library.get(file.id);
    await library.move(file, b);
    expect([file.parentId, (await library.get(file.id)).parentId]).toEqual([b.id, b.id]);
    await library.move(stale, a);
    expect((await library.get(file.id)).parentId).toBe(a.id);
    await library.move(b.id, null);
    expect(await library.getFolderItems()).toHaveLength(2);
    await expect(library.move(a, file)).rejects.toMatchObject({ code: 'MEDIA_NOT_A_FOLDER' });
    await expect(library.add(text('y'), { folder: file })).rejects.toMatchObject({ code: 'MEDIA_NOT_A_FOLDER' });
    await expect(library.move(a)).rejects.toThrow('null for the top level');
    await expect(library.replace(a, text('y'))).rejects.toThrow('is a folder');
  });

  test('a folder cannot move into itself or below itself, even by way of its meta row', async () => {
    const [top, , bottom] = await chain(3);
    for (const target of [top, bottom]) {
      await expect(library.move(top, target)).rejects.toMatchObject({ code: 'MEDIA_FOLDER_CYCLE' });
    }
    expect(top.parentId).toBeNull();
    const meta = await top.getP3MediaMeta();
    meta.treeParent_id = bottom.id;
    await expect(meta.save()).rejects.toMatchObject({ code: 'MEDIA_FOLDER_CYCLE' });
    expect((await library.get(top.id)).parentId).toBeNull();
  });

  test('of two folders that move into each other at once, one stays', async () => {
    for (let round = 0; round < 5; round++) {
      const [a, b] = [await library.createFolder('a'), await library.createFolder('b')];
      const results = await Promise.allSettled([library.move(a, b), library.move(b, a)]);
      expect(results.map(({ reason }) => reason?.code).sort()).toEqual(['MEDIA_FOLDER_CYCLE', undefined]);
    }
  });

  test('folders nest 64 deep and no deeper', async () => {
    const deep = await chain(64);
    const [pair] = await chain(2);
    await expect(chain(1, deep[63])).rejects.toMatchObject({ code: 'MEDIA_FOLDER_TOO_DEEP' });
    await expect(library.move(pair, deep[62])).rejects.toMatchObject({ code: 'MEDIA_FOLDER_TOO_DEEP' });
    await library.move(pair, deep[61]);
    await library.add(text('x'), { folder: deep[63] });
  });

  test('a folder with items is removed only with recursive', async () => {
    const [top, , bottom] = await chain(3);
    await library.add(text('only inside'), { folder: bottom });
    await library.add(text('shared'), { folder: top });
    const outside = await library.add(text('shared'));
    await expect(library.remove(top)).rejects.toMatchObject({
      code: 'MEDIA_FOLDER_NOT_EMPTY',
      message: expect.stringContaining('recursive'),
    });
    await expect(top.delete()).rejects.toMatchObject({ code: 'MEDIA_FOLDER_NOT_EMPTY' });
    expect(filesIn(env.root)).toHaveLength(2);
    await library.remove(top, { recursive: true });
    expect(filesIn(env.root)).toEqual([outside.path]);
    await library.remove(outside);
    await library.remove(await library.createFolder('empty'));
    await env.expectNothingStored();
  });

  test('a file added while its folder is removed goes with it, or is refused', async () => {
    for (let round = 0; round < 8; round++) {
      const folder = await library.createFolder('brief');
      const adding = library
        .add(text(`file ${round}`), { folder })
        .catch((error) => expect(error.code).toBe('MEDIA_ITEM_NOT_FOUND'));
      await new Promise((resolve) => setTimeout(resolve, round * 2));
      await Promise.all([adding, library.remove(folder, { recursive: true })]);
    }
    await env.expectNothingStored();
  });

  test('search filters by attributes and by folder, newest first', async () => {
    const trips = await library.createFolder('Trips');
    await library.add(text('1'), { title: 'Beach 100%', folder: trips });
    await library.add(text('22'), { title: 'Hills', folder: trips });
    await library.add(text('333'), { title: 'beach hut' });
    const titles = async (...args) => (await Media.search(...args)).items.map(String);
    expect(await titles({ title: 'beach' })).toEqual(['beach hut', 'Beach 100%']);
    expect(await titles({ title: '%' })).toEqual(['Beach 100%']);
    expect(await titles({ title: 'beach', treeParent: trips.id })).toEqual(['Beach 100%']);
    expect(await titles({ treeParent: String(trips.id), size: '>1' })).toEqual(['Hills']);
    expect(await titles({ treeParent: '_ROOT' })).toEqual(['beach hut', 'Trips']);
    expect(await titles({ treeParent: '', type: Media.TYPE_FOLDER })).toEqual(['Trips']);
    expect(await titles({ treeParent: 'nonsense' })).toEqual([]);
    expect(await titles({ treeParent: trips.id }, { order: 'size' })).toEqual(['Beach 100%', 'Hills']);
    expect(await Media.search({}, { page: 2, pageSize: 3 })).toMatchObject({ total: 4, page: 2, pageCount: 2 });
    expect((await Media.using(env.storage).search({ treeParent: trips.id })).total).toBe(2);

    const filter = new Media({ scenario: 'search' });
    filter.setAttributes({ title: 'beach', treeParent: '_ROOT' });
    expect((await filter.search()).items.map(String)).toEqual(['beach hut']);
  });
});
