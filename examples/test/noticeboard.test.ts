import { readdirSync } from 'node:fs';
import { describeWithServer } from '@medusa/testing';
import { emptyServers, PICTURE, scratch, startBoard } from './support';

async function expectSharedState(folders: [string, string], env = {}) {
  // Both find the database empty, and race to make its tables.
  const [one, two] = await Promise.all(folders.map((folder) => startBoard(folder, env)));

  const { id } = await one.send('POST', '/notices', 'Bike for sale');
  await two.send('POST', `/notices/${id}/replies`, 'How much?');
  await one.send('POST', `/notices/${id}/pictures`, PICTURE);
  await one.send('PUT', '/title', 'Our street');

  // Models and settings.
  const page = await two.send('GET', '/');
  expect(page).toMatchObject({
    title: 'Our street',
    revision: 3,
    composedBy: two.pid,
    notices: [{ id, text: 'Bike for sale', replies: [{ text: 'How much?' }] }],
  });

  // The cache: the first process serves the page that the second composed.
  expect(await one.send('GET', '/')).toEqual(page);

  // Media: the second serves, and renders from, what the first received.
  const [{ original, thumb }] = page.notices[0].pictures;
  expect(String(await two.download(original))).toBe(PICTURE);
  const rendered = await two.download(thumb);
  expect(rendered.toString('latin1', 8, 12)).toBe('WEBP');
  expect(await one.download(thumb)).toEqual(rendered);

  // Writes at the same moment: none is lost, and neither process keeps its old page.
  const texts = Array.from({ length: 20 }, (_, index) => `Notice ${index}`);
  await Promise.all(texts.map((text, index) => [one, two][index % 2].send('POST', '/notices', text)));
  const busy = await one.send('GET', '/');
  expect(busy).toMatchObject({ revision: 23, composedBy: one.pid });
  expect(busy.notices.map(({ text }) => text).sort()).toEqual(['Bike for sale', ...texts].sort());

  expect(await one.stop()).toEqual({ code: 0, stderr: '' });
  expect(await two.send('GET', '/')).toEqual(busy);
  expect(await two.stop()).toEqual({ code: 0, stderr: '' });
}

describeWithServer('postgres', 'on PostgreSQL', () => {
  describeWithServer('redis', 'with Redis and S3', () => {
    test('two processes share all state, and keep none in their own folders', async () => {
      const folders: [string, string] = [scratch(), scratch()];
      await expectSharedState(folders, await emptyServers());
      expect(folders.flatMap((folder) => readdirSync(folder))).toEqual([]);
    });
  });
});

describe('on SQLite and a folder', () => {
  test('two processes share all state, with no settings at all', async () => {
    const folder = scratch();
    await expectSharedState([folder, folder]);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(['board.db', 'cache', 'media']));
  });

  test('refuses an unknown notice, and a file that is no picture', async () => {
    const board = await startBoard(scratch());
    expect((await board.request('POST', '/notices/1/replies', 'Hello?')).status).toBe(404);
    const { id } = await board.send('POST', '/notices', 'Lost cat');
    expect((await board.request('POST', `/notices/${id}/pictures`, 'plain words')).status).toBe(415);
    expect((await board.send('GET', '/')).notices).toMatchObject([{ replies: [], pictures: [] }]);
  });
});
