import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describeEachDatabase, startS3 } from '@medusa/testing';
import { medusa, scratch, startMedusa, using } from './support';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><path d="M0 0h9v9z"/></svg>';

const folder = scratch();
let places = 0;

/** A new folder that holds `a.txt` and `Rome/`, with two files. */
function newPlace() {
  const place = join(folder.path, String(++places));
  mkdirSync(join(place, 'Rome'), { recursive: true });
  for (const [name, content] of Object.entries({ 'a.txt': 'a', 'Rome/b.svg': SVG, 'Rome/c.txt': 'c' })) {
    writeFileSync(join(place, name), content);
  }
  return (name = '') => join(place, name);
}

describeEachDatabase('medusa media', (_target, open) => {
  test('adds files and folders, and verify finds what goes wrong', async () => {
    const at = newPlace();
    const database = using(await open());
    const media = (...args) => database.attempt('media', ...args, '--root', at('root'));
    const added = await media('add', at('a.txt'), at('Rome'), '--folder', 'Trips/2024');
    expect(added).toMatchObject({ code: 0, stderr: expect.stringContaining('Added 3 files') });
    expect(added.stdout).toContain(`\timage/svg+xml\t${at('Rome/b.svg')}\n`);
    await media('add', at('a.txt'), '--folder', 'Trips');
    const rows = await database.rows('p3_media');
    expect(rows.map(({ title }) => title)).toEqual(['Trips', '2024', 'a.txt', 'Rome', 'b.svg', 'c.txt', 'a.txt']);
    expect(await media('verify', '--deep')).toEqual({
      code: 0,
      stderr: '',
      stdout: 'Checked 4 files: 0 missing, 0 damaged, 0 left over.\n',
    });

    const [picture, note] = rows.slice(4);
    await database.succeed('query', `delete from p3_media where id = ${note.id}`);
    expect(await media('verify', '--clean')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`left over\t${note.path}\n`),
    });
    expect((await media('verify', '--clean', '--older-than', '0')).stdout).toContain(`removed\t${note.path}\n`);
    rmSync(join(at('root'), picture.path));
    expect(await media('verify')).toMatchObject({
      code: 1,
      stdout: `missing\t${picture.path}\t${picture.id}\tb.svg\nChecked 3 files: 1 missing, 0 damaged, 0 left over.\n`,
    });
  });
});

test('add goes on past a refused file, and then fails', async () => {
  const at = newPlace();
  const result = await medusa([
    'media',
    'add',
    at('a.txt'),
    at('Rome'),
    '--allow',
    'image/*',
    '--db',
    at('db'),
    '--root',
    at('root'),
  ]);
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('b.svg') });
  expect(result.stderr).toMatch(
    /a\.txt: .*text\/plain, which is not allowed.*\n.*c\.txt.*\nerror: Added 1 file, and left out 2\.\n$/,
  );
});

test.each([
  [['add', 'absent.jpg'], /absent\.jpg: there is no such file/],
  [['verify'], /no-db/],
  [['verify', '--clean'], /no-db/],
  [['serve', '--host', '0.0.0.0'], /needs a token/],
  [['serve', '--token', 'short'], /16 or more/],
  [['serve', '--port', '70000'], /0 to 65535/],
  [['serve', '--presets', 'absent.json'], /absent\.json: expected JSON/],
])('media %j is refused, and makes nothing', async (args, message) => {
  const at = newPlace();
  const { code, stderr } = await medusa(['media', ...args, '--db', at('no-db'), '--root', at('root')]);
  expect([code, stderr, readdirSync(at()).sort()]).toEqual([1, expect.stringMatching(message), ['Rome', 'a.txt']]);
});

test.each(['add', 'serve', 'verify'])('media %s has help with an example', async (name) => {
  expect((await medusa(['media', name, '--help'])).stdout).toContain(`Example:\n  medusa media ${name}`);
});

test('MEDUSA_MEDIA can name a bucket', async () => {
  const at = newPlace();
  const s3 = await startS3();
  try {
    const run = (...args) => medusa(['media', ...args, '--db', at('db')], { env: { MEDUSA_MEDIA: s3.url('site') } });
    expect((await run('add', at('Rome'))).code).toBe(0);
    expect((await run('verify', '--deep')).stdout).toBe('Checked 2 files: 0 missing, 0 damaged, 0 left over.\n');
  } finally {
    await s3.stop();
  }
});

describe('media serve', () => {
  const running = [];
  afterEach(() => running.splice(0).forEach((child) => child.kill('SIGKILL')));

  async function serve(at, ...args) {
    const env = { MEDUSA_MEDIA: '', MEDUSA_MEDIA_TOKEN: '', MEDUSA_CACHE: '' };
    const { child, ended } = startMedusa(['media', 'serve', '--port', '0', ...args], { cwd: at(), env });
    running.push(child);
    const first = await Promise.race([once(child.stdout, 'data'), ended]);
    expect(first).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/media\/\n$/)]);
    return { child, ended, url: first[0].trim() };
  }
  const statusOf = async (url, headers) =>
    (await once(request(url, { headers }).end(), 'response'))[0].resume().statusCode;

  test('works with no options, answers only its own pages, and stops on Ctrl-C', async () => {
    const at = newPlace();
    const { child, ended, url } = await serve(at);
    const { origin, port } = new URL(url);
    expect(await (await fetch(origin)).text()).toContain('<title>Media</title>');
    const body = new FormData();
    body.append('file', new Blob([SVG]), 'a.svg');
    const { file } = await (await fetch(`${url}api/items`, { method: 'POST', body, headers: { origin } })).json();
    expect((await fetch(origin + file.presets.thumb)).headers.get('content-type')).toBe('image/webp');
    expect([existsSync(at('medusa.db')), existsSync(at('medusa-media'))]).toEqual([true, true]);

    expect(await statusOf(url, { host: `localhost:${port}` })).toBe(200);
    for (const headers of [
      { host: `elsewhere.example:${port}` },
      { host: '127.0.0.1.example' },
      { origin: 'https://elsewhere.example' },
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
    ]) {
      expect([headers, await statusOf(url, headers)]).toEqual([headers, 403]);
    }
    const second = await medusa([
      'media',
      'serve',
      '--port',
      port,
      '--db',
      at('medusa.db'),
      '--root',
      at('medusa-media'),
    ]);
    expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('Choose another --port') });
    child.kill('SIGINT');
    expect((await ended).code).toBe(0);
  });

  test('with a token, wants it as a bearer or once in the address, and never prints it', async () => {
    const at = newPlace();
    const token = 'a-token-of-enough-length';
    writeFileSync(at('presets.json'), '\ufeff{ "tiny": { "width": 8 } }');
    await medusa(['media', 'add', at('Rome/b.svg'), '--db', at('medusa.db'), '--root', at('medusa-media')]);
    const { child, ended, url } = await serve(at, '--token', token, '--presets', 'presets.json');
    for (const [query, headers] of [
      ['', {}],
      ['?token=wrong', {}],
      ['', { authorization: 'Bearer wrong' }],
    ]) {
      expect(await statusOf(url + query, headers)).toBe(401);
    }
    expect(await statusOf(url, { authorization: `Bearer ${token}` })).toBe(200);
    const entry = await fetch(`${url}?token=${token}`, { redirect: 'manual' });
    const [cookie] = entry.headers.get('set-cookie').split(';');
    const { items } = await (await fetch(`${url}api/items`, { headers: { cookie } })).json();
    expect([entry.headers.get('location'), Object.keys(items[0].file.presets)]).toEqual(['/media/', ['tiny']]);
    child.kill('SIGTERM');
    expect(JSON.stringify(await ended)).not.toContain(token);
  });
});
