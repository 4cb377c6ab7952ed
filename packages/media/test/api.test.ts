import { describeEachDatabase } from '@medusa/testing';
import { allowAll, text, useLibrary } from './support/library';
import { png } from './support/pictures';
import { api, form, observe, send } from './support/requests';

const titles = ({ body }) => body.items.map(({ title }) => title);

describeEachDatabase('the JSON API', (_target, openDatabase) => {
  const env = useLibrary(openDatabase);

  test('uploads, makes folders, renames, moves and deletes', async () => {
    const library = await env.open({ authorize: allowAll, maxBytes: 5000 });
    const { body: trips } = await api(library, 'POST', 'folders', { title: 'Trips' });
    const { body: rome } = await api(library, 'POST', 'folders', { title: 'Rome', parent: trips.id });
    const response = await send(library, `/media/api/items?folder=${rome.id}&title=Red`, {
      method: 'POST',
      body: form(await png(), 'a.png'),
    });
    const photo = await response.json();
    const item = await library.get(photo.id);
    expect([response.status, photo]).toMatchObject([
      201,
      {
        type: 'file',
        title: 'Red',
        parent: rome.id,
        file: { originalName: 'a.png', width: 60, url: item.createUrl(), presets: { thumb: item.createUrl('thumb') } },
      },
    ]);
    expect((await api(library, 'GET', `items/${photo.id}`)).body).toEqual(photo);
    expect((await api(library, 'GET', `items?folder=${rome.id}`)).body).toEqual({ items: [photo], next: null });
    expect((await api(library, 'GET', 'library')).body).toEqual({
      maxBytes: 5000,
      allowedTypes: null,
      folders: [{ id: trips.id, title: 'Trips', folders: [{ id: rome.id, title: 'Rome', folders: [] }] }],
    });
    const changes = { title: 'Blue', description: 'Not really', parent: null };
    expect((await api(library, 'PATCH', `items/${photo.id}`, changes)).body).toMatchObject(changes);
    expect(titles(await api(library, 'GET', 'items'))).toEqual(['Blue']);
    expect((await api(library, 'PATCH', `items/${trips.id}`, { title: 'Lost', parent: rome.id })).status).toBe(409);
    expect((await library.get(trips.id)).title).toBe('Trips');
    expect((await api(library, 'DELETE', `items/${trips.id}`)).status).toBe(409);
    expect((await api(library, 'DELETE', `items/${trips.id}?recursive=true`)).status).toBe(204);
    expect((await api(library, 'DELETE', `items/${photo.id}`)).status).toBe(204);
    await env.expectNothingStored();
  });

  test('searches titles, names and descriptions, and pages without repeats while items are added', async () => {
    const library = await env.open({ authorize: allowAll });
    const folder = await library.createFolder('Sea side');
    await library.add(text('x'), { title: 'a', name: 'sea.txt', folder });
    await library.add(text('x'), { title: 'b', description: 'The SEA, 50%' });
    for (const title of ['c', 'd', 'e']) await library.add(text('x'), { title });
    expect(titles(await api(library, 'GET', 'items?q=sea'))).toEqual(['b', 'a', 'Sea side']);
    expect(titles(await api(library, 'GET', `items?q=sea&folder=${folder.id}`))).toEqual(['a']);
    expect(titles(await api(library, 'GET', 'items?q=%25'))).toEqual(['b']);
    const first = await api(library, 'GET', 'items?limit=2');
    await library.add(text('x'), { title: 'f' });
    const second = await api(library, 'GET', `items?limit=2&after=${first.body.next}`);
    expect([titles(first), titles(second), second.body.next]).toEqual([['e', 'd'], ['c', 'b'], null]);
  });

  test('explains a bad request', async () => {
    const library = await env.open({ authorize: allowAll });
    const { id } = await library.add(text('x'));
    const cases = [
      ['GET', 'items?limit=201', undefined, 400, 'from 1 to 200'],
      ['GET', 'items?folder=abc', undefined, 400, '"folder"'],
      ['GET', 'items?folder=99999999999', undefined, 404, 'nothing'],
      ['GET', `items?q=${'x'.repeat(256)}`, undefined, 400, '255'],
      ['GET', 'items?q=%00', undefined, 400, '"q"'],
      ['POST', 'folders', {}, 400, 'title'],
      ['POST', 'folders', [], 400, 'JSON object'],
      ['POST', 'folders', { title: 'x', parent: id }, 400, 'is a file'],
      ['POST', 'folders', undefined, 415, 'application/json'],
      ['PATCH', `items/${id}`, { path: '../x' }, 400, '"path"'],
      ['PATCH', `items/${id}`, { title: null }, 400, 'title'],
      ['PATCH', `items/${id}`, { description: {} }, 400, 'description'],
      ['PATCH', `items/${id}`, { description: 'x'.repeat(65_536) }, 413, '65536'],
    ];
    for (const [method, path, json, status, words] of cases) {
      expect(await api(library, method, path, json)).toMatchObject({
        status,
        body: { error: { message: expect.stringContaining(words) } },
      });
    }
  });

  test('is closed by default, and only public files are served', async () => {
    const library = await env.open();
    const hour = (count) => new Date(Date.now() + count * 3_600_000);
    const cases = [
      [{}, 200],
      [{ begin: hour(-1), end: hour(1), checkAccessRead: '' }, 200],
      [{ checkAccessRead: 'Editor' }, 404],
      [{ begin: hour(1) }, 404],
      [{ end: hour(-1) }, 404],
    ];
    for (const [meta, status] of cases) {
      const item = await library.add(await png(), { meta });
      for (const preset of [null, 'thumb'])
        expect((await send(library, item.createUrl(preset), { method: 'HEAD' })).status).toBe(status);
    }
    const { id } = await library.add(text('x'));
    for (const path of [
      '',
      '/',
      '/assets/manager.js',
      '/api/library',
      '/api/items',
      '/api/items?q=x',
      `/api/items/${id}`,
    ]) {
      expect([path, (await send(library, `/media${path}`)).status]).toEqual([path, 403]);
    }
    expect((await send(library, '/media/api/items', { method: 'POST', body: form('x') })).status).toBe(403);
    expect((await api(library, 'POST', 'folders', { title: 'x' })).status).toBe(403);
    expect((await api(library, 'PATCH', `items/${id}`, { title: 'x' })).status).toBe(403);
    expect((await api(library, 'DELETE', `items/${id}`)).status).toBe(403);
    expect((await send(library, (await library.createFolder('Private plans')).createUrl('thumb'))).status).toBe(404);
  });

  test('answers about a denied item exactly as it does once the item is gone', async () => {
    const library = await env.open({
      authorize: (_request, _action, item) => item?.p3MediaMeta.checkAccessRead !== 'Boss',
    });
    const meta = { checkAccessRead: 'Boss' };
    const vault = await library.createFolder('secret vault', { meta });
    await library.createFolder('inner', { parent: vault, meta });
    const hidden = [];
    let open;
    for (let index = 0; index < 4; index++) {
      hidden.push(await library.add(await png(), { title: 'secret photo', meta }));
      open = await library.add(await png(), { title: `open photo ${index}` });
    }
    const { id } = hidden[0];
    const requests = [
      ...[
        'library',
        'items',
        'items?limit=1',
        'items?limit=4',
        `items?limit=1&after=${open.id}`,
        'items?q=secret',
        'items?q=photo&limit=4',
        `items?folder=${vault.id}`,
        `items/${id}`,
      ].map((path) => [`/media/api/${path}`]),
      ...[null, 'thumb', '_thumbnail'].map((preset) => [hidden[0].createUrl(preset)]),
      [hidden[0].createUrl(), { headers: { 'if-none-match': '*' } }],
      [hidden[0].createUrl(), { method: 'HEAD' }],
      [`/media/api/items/${id}`, { method: 'PATCH', json: { title: 'x' } }],
      [`/media/api/items/${id}`, { method: 'DELETE' }],
      [`/media/api/items/${open.id}`, { method: 'PATCH', json: { parent: vault.id } }],
      ['/media/api/folders', { method: 'POST', json: { title: 'x', parent: vault.id } }],
      [`/media/api/items?folder=${vault.id}`, { method: 'POST', body: form('x') }],
    ];
    const answers = () =>
      Promise.all(requests.map(async ([path, init]) => [path, await observe(await send(library, path, init))]));
    const whileDenied = await answers();
    for (const item of [vault, ...hidden]) await library.remove(item, { recursive: true });
    expect(whileDenied).toEqual(await answers());
    expect(JSON.stringify(whileDenied)).toContain('open photo 0');
  });

  test('does not name a denied folder as a parent, or delete a denied item with its folder', async () => {
    const library = await env.open({ authorize: (_request, action, item) => !item?.title.includes(`no ${action}`) });
    const [hidden, shown] = [await library.createFolder('no read'), await library.createFolder('shown')];
    await library.add(text('x'), { title: 'child', folder: hidden });
    await library.add(text('x'), { title: 'no delete', folder: await library.createFolder('deep', { parent: shown }) });
    expect((await api(library, 'GET', 'items?q=child')).body.items).toMatchObject([{ parent: null }]);
    expect((await api(library, 'DELETE', `items/${shown.id}?recursive=true`)).status).toBe(403);
    expect((await library.verify()).checked).toBe(2);
  });

  test('takes only true for a yes, and a failing authorize for a server error', async () => {
    const status = async (authorize) => (await api(await env.open({ authorize }), 'GET', 'items')).status;
    expect([await status(async () => true), await status(() => 'yes'), await status(() => undefined)]).toEqual([
      200, 403, 403,
    ]);
    expect(await status(() => Promise.reject(new Error('no session store')))).toBe(500);
    expect(env.errors.splice(0)).toHaveLength(1);
  });

  test.each([
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'https://elsewhere.example' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'https://localhost' }, 201],
    [{ 'sec-fetch-site': 'same-origin', origin: 'https://behind-a-proxy.example' }, 201],
  ])('answers a write with %j by %d', async (headers, status) => {
    const library = await env.open({ authorize: allowAll });
    expect((await send(library, '/media/api/items', { method: 'POST', body: form('x'), headers })).status).toBe(status);
  });
});
