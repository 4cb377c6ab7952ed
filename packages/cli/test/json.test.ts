import { encode } from 'iconv-lite';
import { importer } from './support';

const load = importer('data.json');
const loadLines = importer('data.jsonl');
const loadUnnamed = importer('data.txt');

const ROWS = [
  { id: 1, name: 'Zoë', zip: '00501', day: '31/01/2024', tags: ['a', { b: null }] },
  { id: 2, name: ' ', zip: '', day: null, tags: [] },
];
const LINES = ROWS.map((row) => JSON.stringify(row)).join('\n');
const nested = (levels: number) => `${'['.repeat(levels)}${']'.repeat(levels)}`;

test.each<[string, string | Buffer]>([
  ['a list', JSON.stringify(ROWS)],
  ['an indented list with CRLF', JSON.stringify(ROWS, null, 2).replaceAll('\n', '\r\n')],
  ['UTF-16', encode(JSON.stringify(ROWS), 'utf-16le', { addBOM: true })],
  ['lines', `\ufeff${LINES}\n\n`],
  ['indented objects in a row', ROWS.map((row) => JSON.stringify(row, null, 2)).join('\n')],
  ['an object of one list', JSON.stringify({ data: ROWS })],
])('%s gives its rows, whatever the extension', async (_, content) => {
  for (const each of [load, loadUnnamed]) expect(await each(content)).toMatchObject({ stderr: '', rows: ROWS });
});

test('an object of lists gives a table each, and keeps what stands beside them', async () => {
  const { database, stdout, stderr } = await load('{"total":2,"a":[{"x":1}],"none":[],"b":[{"y":2}],"tags":["p"]}');
  expect(await database.tableNames()).toEqual(['a', 'b', 'data_meta', 'none']);
  expect(await database.rows('data_meta')).toEqual([{ id: 1, total: 2, tags: ['p'] }]);
  expect(stdout).toContain('In all, 3 rows in 4 tables');
  expect(stderr).toMatch(/"total", "tags".*--format jsonl/);
  expect((await load('{"a":[{}],"b":[{}]}', '--table', 't')).stderr).toMatch(/--table names one table.*"a", "b"/);
});

test('a list inside a line is a value, not a table', async () => {
  const row = { id: 1, items: [{ sku: 'a' }] };
  expect((await loadLines(JSON.stringify(row))).rows).toEqual([row]);
  expect((await load(`${JSON.stringify(row)}\n{"id":2}`)).rows).toEqual([row, { id: 2, items: null }]);
  expect((await load('{"id":1,"tags":["a"],"none":[]}')).rows).toEqual([{ id: 1, tags: ['a'], none: [] }]);
});

test('a field of mixed types keeps each, unless --type says text', async () => {
  const content = '[{"v":1},\n{"v":"1"},{"v":true}]';
  expect(await load(content)).toMatchObject({
    rows: [{ v: 1 }, { v: '1' }, { v: true }],
    stderr: expect.stringMatching(/line 2.*--type v=text/),
  });
  expect((await load(content, '--type', 'v=text')).rows).toMatchObject([{ v: '1' }, { v: '1' }, { v: 'true' }]);
});

test('U+FEFF inside a string is kept', async () => {
  expect((await load('[{"v":"\ufeffa\ufeffb\\ufeff"}]')).rows).toEqual([{ id: 1, v: '\ufeffa\ufeffb\ufeff' }]);
});

test('values may be nested 30 levels deep', async () => {
  expect((await load(`{"data":[{"v":${nested(30)}}]}`)).rows).toEqual([{ id: 1, v: JSON.parse(nested(30)) }]);
});

test.each<[string, string, RegExp]>([
  ['a last comma', '[\n{"a":1},\n]', /line 3: expected a value, but found "]".*no comma/],
  ['a missing comma', '[\r\n{"a":1}\r\n{"a":2}]', /line 3: expected a comma/],
  ['a comment', '// hello\n[]', /line 1: "\/" is not valid here/],
  ['NaN', '[\r{"a":NaN}]', /line 2: "N" is not valid here/],
  ['an open string', '[{"a":"x\n}]', /line 1: .*closing quote/],
  ['a file cut short', '[\n{"a":1},\n{"a":', /line 3: .*cut short/],
  ['a scalar for a record', '[{"a":1},\n5]', /line 2: each record must be an object/],
  ['a repeated name', '[{"a":1,\n"a":2}]', /line 2: the name "a" appears twice/],
  ['a number past the largest', '[{"a":1e999}]', /line 1: the number "1e999" is too large/],
  ['half a character', '[{"a":"x"},\n{"a":"\\ud800"}]', /line 2: .*surrogate/],
  ['nothing', ' ', /nothing to import/],
  ['31 levels', `[{"a":${nested(31)}}]`, /line 1: .*more than 30 levels/],
  ['a million levels', '['.repeat(1_000_000), /line 1: .*more than 30 levels/],
  ['a record over 8 MiB', `[\n{"a":"${'x'.repeat(8 * 1024 * 1024)}"}]`, /line 2: .*limit of 8 MiB/],
  [
    '1,001 fields',
    JSON.stringify(Array.from({ length: 1001 }, (_, at) => ({ [`c${at}`]: 1 }))),
    /more than 1000 columns/,
  ],
  ['1,001 tables', `{${Array.from({ length: 1001 }, (_, at) => `"t${at}":[{}]`)}}`, /more than 1000 tables/],
])('%s is refused with its line and cause', async (_, content, message) => {
  expect(await load(content)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
});
