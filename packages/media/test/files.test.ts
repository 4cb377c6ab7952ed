import { createHash } from 'node:crypto';
import { createReadStream, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { connect } from '@medusa/storage';
import { describeEachDatabase } from '@medusa/testing';
import { Media } from '../src';
import { countRows, filesIn, text, useLibrary } from './support/library';
import { oriented, png } from './support/pictures';

// Two messages with one MD5, published by Marc Stevens in 2012.
const COLLIDING = ['00a8284bf36e8e4b55b35f427593d849676da0d155', '02a8284bf36e8e4b55b35f427593d849676da0d1d5'].map(
  (middle) =>
    Buffer.from(
      `4dc968ff0ee35c209572d4777b721587d36fa7b21bdc56b74a3dc0783e7b9518afbfa2${middle}5d8360fb5f07fea2`,
      'hex',
    ),
);

describeEachDatabase('files', (_target, openDatabase) => {
  const env = useLibrary(openDatabase);
  let library;
  beforeEach(async () => void (library = await env.open()));
  const contentOf = async (item) => String(await buffer(await library.read(item)));

  test('add records what the bytes say, not what the name says', async () => {
    const bytes = await oriented(6);
    const added = await library.add(bytes, { name: 'beach.png', title: 'Beach', description: 'At noon' });
    for (const photo of [added, await library.get(String(added.id)), await Media.findByPk(added.id)]) {
      const { title, description, type, md5, mimeType, size, originalName, info } = photo;
      expect({ title, description, type, md5, mimeType, size, originalName, info }).toEqual({
        title: 'Beach',
        description: 'At noon',
        type: Media.TYPE_FILE,
        md5: createHash('md5').update(bytes).digest('hex'),
        mimeType: 'image/jpeg',
        size: bytes.length,
        originalName: 'beach.png',
        info: { width: 120, height: 80, hasAlpha: false },
      });
    }
    expect(readFileSync(join(env.root, added.path)).equals(bytes)).toBe(true);
    expect(await library.get(added.id + 1)).toBeNull();
  });

  test.each(['猫 #2 50%.png', '../../x.png', 'C:\\x\\"y".png', '😀.png', '..'])(
    'the name %s is shown, and is no path',
    async (name) => {
      const { id, path } = await library.add(await png(), { name });
      const { title, originalName } = await library.get(id);
      expect([title, originalName]).toEqual([name, name]);
      expect(path).toMatch(/^files\/[\da-f]{2}\/[\da-f-]+$/);
      expect(filesIn(env.folder)).toEqual([`media/${path}`]);
    },
  );

  test('a long name is shortened, and a long or blank title is refused', async () => {
    const { title } = await library.add(text('a'), { name: `${'😀'.repeat(300)}.txt` });
    expect(title).toBe(`${'😀'.repeat(250)}….txt`);
    expect((await library.add(text('a'), { title: '😀'.repeat(255) })).id).toBeDefined();
    for (const wrong of ['x'.repeat(256), ' ', 'a\0b', 7]) {
      await expect(library.add(text('b'), { title: wrong })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    }
    expect(filesIn(env.root)).toHaveLength(1);
  });

  test('equal content is stored once, and stays until its last item goes', async () => {
    const items = await Promise.all(Array.from({ length: 6 }, () => library.add(text('same'))));
    expect(filesIn(env.root)).toEqual([items[0].path]);
    const last = items.pop();
    await Promise.all(items.map((item) => library.remove(item)));
    expect(await contentOf(last)).toBe('same');
    await library.remove(last);
    await env.expectNothingStored();
    await expect(library.remove(last)).rejects.toMatchObject({ code: 'MEDIA_ITEM_NOT_FOUND' });
  });

  test('content with the same MD5 stays apart', async () => {
    const [a, b] = [await library.add(COLLIDING[0]), await library.add(COLLIDING[1])];
    expect(a.md5).toBe(b.md5);
    expect((await library.render(a)).data.equals(COLLIDING[0])).toBe(true);
    expect((await library.render(b)).data.equals(COLLIDING[1])).toBe(true);
  });

  test('replace keeps the item, changes its URL and frees the old content', async () => {
    const item = await library.add(text('old'), { name: 'a.txt', title: 'Notes' });
    const stale = await library.get(item.id);
    const url = item.createUrl();
    await library.replace(item, await png(), { name: 'b.png' });
    expect([item.title, item.originalName, item.mimeType, item.info.width]).toEqual([
      'Notes',
      'b.png',
      'image/png',
      60,
    ]);
    expect(item.createUrl()).not.toBe(url);
    expect((await library.get(item.id)).createUrl()).toBe(item.createUrl());
    expect(filesIn(env.root)).toEqual([item.path]);
    await library.replace(item, await png());
    await library.replace(stale, text('old'));
    expect([await contentOf(item.id), (await library.get(item.id)).size]).toEqual(['old', 3]);
    await library.remove(item);
    await env.expectNothingStored();
  });

  test('a refused or failing source leaves nothing', async () => {
    const strict = await env.open({ maxBytes: 1000, allowedTypes: ['image/*'] });
    await expect(strict.add(Buffer.alloc(1001))).rejects.toMatchObject({ code: 'MEDIA_FILE_TOO_LARGE' });
    await expect(strict.add(text('<script>'), { name: 'a.png' })).rejects.toMatchObject({
      code: 'MEDIA_TYPE_NOT_ALLOWED',
    });
    await expect(library.add(createReadStream(join(env.folder, 'absent')))).rejects.toMatchObject({
      code: 'MEDIA_SOURCE_FAILED',
    });
    const unread = Readable.from(['x']);
    await expect(library.add(unread, { title: '' })).rejects.toThrow('title');
    expect(unread.destroyed).toBe(true);
    await expect(library.add(text('x'), { folder: 12_345 })).rejects.toMatchObject({ code: 'MEDIA_ITEM_NOT_FOUND' });
    await env.expectNothingStored();
  });

  test('a rollback undoes add, replace and remove, files included', async () => {
    const [kept, replaced] = [await library.add(text('kept')), await library.add(text('first'))];
    const before = filesIn(env.root);
    const undone = env.storage.transaction(async () => {
      await library.add(text('new'));
      await library.add(text('kept'));
      await library.replace(replaced.id, text('second'));
      await library.remove(kept.id);
      throw new Error('undo');
    });
    await expect(undone).rejects.toThrow('undo');
    expect(await library.verify({ deep: true })).toMatchObject({ ok: true, checked: 2, leftOver: [] });
    expect(filesIn(env.root)).toEqual(before);
    expect([await contentOf(kept.id), await contentOf(replaced.id)]).toEqual(['kept', 'first']);
  });

  test('a savepoint that rolls back loses only its own file', async () => {
    const again = await env.storage.transaction(async () => {
      await library.remove(await library.add(text('same')));
      const failing = env.storage.transaction(async () => {
        await library.add(text('inner'));
        throw new Error('undo');
      });
      await expect(failing).rejects.toThrow('undo');
      return library.add(text('same'));
    });
    expect(await library.verify()).toMatchObject({ ok: true, checked: 1, leftOver: [] });
    expect(await contentOf(again)).toBe('same');
  });

  test('works with a pool of one', async () => {
    const storage = await connect(env.database.url, { ...env.database.options, name: 'one', pool: { min: 0, max: 1 } });
    try {
      const narrow = await env.open({ storage });
      await storage.transaction(async () => narrow.remove(await narrow.add(text('a'))));
      await expect(narrow.add(text('b'), { folder: 12_345 })).rejects.toThrow('12345');
      await narrow.close();
      await env.expectNothingStored();
    } finally {
      await storage.close();
    }
  });

  test('verify finds missing, damaged and left-over files, and adding the content again mends an item', async () => {
    const [gone, cut, altered] = [
      await library.add(text('gone')),
      await library.add(text('cut')),
      await library.add(text('abc')),
    ];
    rmSync(join(env.root, gone.path));
    writeFileSync(join(env.root, cut.path), 'c');
    writeFileSync(join(env.root, altered.path), 'xyz');
    writeFileSync(join(env.root, 'stray.txt'), '');
    const brief = ({ id, title, path }) => ({ id, title, path });
    expect(await library.verify()).toEqual({
      ok: false,
      checked: 3,
      missing: [brief(gone)],
      damaged: [brief(cut)],
      leftOver: ['stray.txt'],
      removed: [],
    });
    expect((await library.verify({ deep: true })).damaged).toEqual([brief(cut), brief(altered)]);
    await expect(library.read(gone)).rejects.toMatchObject({ code: 'MEDIA_FILE_MISSING' });
    await library.add(text('gone'));
    expect(await contentOf(gone.id)).toBe('gone');
  });

  test('replace mends a file that was damaged without a change in size', async () => {
    const [item, twin] = [await library.add(text('abc')), await library.add(text('abc'))];
    const { path } = item;
    expect((await library.replace(item, text('abc'))).path).toBe(path);
    writeFileSync(join(env.root, path), 'xyz');
    await library.replace(item, text('abc'));
    expect([await contentOf(item), await contentOf(twin.id)]).toEqual(['abc', 'abc']);
    expect(await library.verify({ deep: true })).toMatchObject({ ok: true, leftOver: [] });
  });

  test('an option in the wrong place is refused, so that no file is public or misplaced by mistake', async () => {
    const calls = {
      checkAccessRead: () => library.add(text('x'), { checkAccessRead: 'Editor' }),
      parent: () => library.add(text('x'), { parent: 1 }),
      folder: () => library.createFolder('x', { folder: 1 }),
      meta: () => library.importFolder(join(__dirname, 'fixtures'), { meta: { checkAccessRead: 'Editor' } }),
    };
    for (const [name, call] of Object.entries(calls)) await expect(call()).rejects.toThrow(`no option "${name}"`);
    await env.expectNothingStored();
    const item = await library.add(text('x'));
    await expect(library.replace(item, text('y'), { meta: {} })).rejects.toThrow('no option "meta"');
  });

  test('clean deletes only old files that this library wrote', async () => {
    const [old, young, kept] = [
      await library.add(text('old')),
      await library.add(text('young')),
      await library.add(text('kept')),
    ];
    await Media.deleteByPk([old.id, young.id]);
    const foreign = ['files/00/00000000-000000000000000000000000', 'stray.txt'];
    mkdirSync(join(env.root, 'files/00'), { recursive: true });
    for (const path of foreign) writeFileSync(join(env.root, path), '');
    for (const path of [old.path, kept.path, ...foreign]) utimesSync(join(env.root, path), 1000, 1000);
    expect(await library.verify({ clean: true })).toMatchObject({
      removed: [old.path],
      leftOver: [young.path, ...foreign].sort(),
    });
    expect(await library.verify({ clean: true, olderThan: 0 })).toMatchObject({
      ok: true,
      removed: [young.path],
      leftOver: foreign,
    });
    expect(await contentOf(await library.add(text('old')))).toBe('old');
    await expect(env.storage.transaction(() => library.verify({ clean: true }))).rejects.toThrow(
      'inside a transaction',
    );
  });

  test('importFolder copies the tree, and says what it left out', async () => {
    const source = join(env.folder, 'Holiday');
    mkdirSync(join(source, 'Day 1', 'Empty'), { recursive: true });
    const files = { 'a.txt': 'a', 'Day 1/b.txt': 'b', 'Day 1/huge.txt': 'x'.repeat(11), '.DS_Store': '' };
    for (const [path, content] of Object.entries(files)) writeFileSync(join(source, path), content);
    symlinkSync(env.folder, join(source, 'loop'));
    const { folder, files: added, skipped } = await (await env.open({ maxBytes: 10 })).importFolder(`${source}/`);
    expect([folder.title, ...added.map(String)]).toEqual(['Holiday', 'b.txt', 'a.txt']);
    expect(await folder.getFolderItems()).toMatchObject([
      { id: added[0].parentId, label: 'Day 1', items: [{ label: 'Empty' }] },
    ]);
    expect(skipped.map(({ path, error }) => [path, error.code])).toEqual([
      [join(source, 'Day 1/huge.txt'), 'MEDIA_FILE_TOO_LARGE'],
      [join(source, 'loop'), 'MEDIA_SOURCE_FAILED'],
    ]);
    await expect(library.importFolder(env.root)).rejects.toThrow("library's own folder");
    await expect(library.importFolder(join(source, 'absent'))).rejects.toMatchObject({ cause: { code: 'ENOENT' } });
    expect(await countRows(env.storage, 'p3_media')).toBe(5);
  });
});
