import { encode } from 'iconv-lite';
import { importer } from './support';

const load = importer('data.csv');

const CLEAN = 'name,price,sold,day\nZoë,1250.5,true,2024-01-31\n“Émile” €,7,false,2024-03-04\nBob,,true,2024-12-01\n';
const ROWS = [
  { id: 1, name: 'Zoë', price: 1250.5, sold: true, day: '2024-01-31' },
  { id: 2, name: '“Émile” €', price: 7, sold: false, day: '2024-03-04' },
  { id: 3, name: 'Bob', price: null, sold: true, day: '2024-12-01' },
];
const SEMICOLONS = CLEAN.replaceAll(',', ';');
const dated = (spelling: string) => CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, spelling);

const column = async (cells: string[], ...args: string[]) => {
  const result = await load(`v,other\n${cells.map((cell) => `"${cell}",x`).join('\n')}`, ...args);
  return { ...result, values: result.rows?.map((row) => row.v) };
};

describe('a file as people save it gives the rows of a clean one', () => {
  test.each<[string, string | Buffer]>([
    ['clean', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16LE', encode(CLEAN, 'utf-16le', { addBOM: true })],
    ['UTF-16BE', encode(CLEAN, 'utf-16be', { addBOM: true })],
    ['UTF-16 without a mark', encode(CLEAN, 'utf-16le')],
    ['UTF-32', encode(CLEAN, 'utf-32le', { addBOM: true })],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['mixed line ends', CLEAN.replace('\n', '\r\n').replace('false,2024-03-04\n', 'false,2024-03-04\r')],
    ['no last line end', CLEAN.trimEnd()],
    ['semicolons', SEMICOLONS],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['bars', CLEAN.replaceAll(',', '|')],
    ['a sep= line', `sep=;\r\n${SEMICOLONS}`],
    ['a decimal comma', SEMICOLONS.replace('1250.5', '1250,5')],
    ['thousands points', SEMICOLONS.replace('1250.5', '1.250,50')],
    ['thousands spaces', SEMICOLONS.replace('1250.5', '1\u202f250,5')],
    ['thousands commas', CLEAN.replace('1250.5', '"1,250.5"')],
    ['an exponent', CLEAN.replace('1250.5', '1.2505E+03')],
    ['capital booleans', CLEAN.replaceAll('true', 'TRUE').replace('false', 'False')],
    ['blank rows', `\n\n${CLEAN.replace('Bob', '\n  \n,,,\nBob')},,,\n\n`],
    ['spaces around cells', CLEAN.replaceAll(',', ' , ').replace('Bob', ' "Bob"')],
    ['quotes everywhere', CLEAN.replace(/^.+$/gm, (line) => `"${line.replaceAll(',', '","')}"`)],
    ['a separator at each line end', CLEAN.replaceAll('\n', ',\n')],
    ['day first', dated('$3/$2/$1')],
    ['month first', dated('$2/$3/$1')],
    ['dotted dates', dated('$3.$2.$1')],
    ['year first', dated('$1/$2/$3')],
    ['month names', CLEAN.replace('2024-01-31', '31 Jan 2024').replace('2024-03-04', '"March 4, 2024"')],
  ])('%s', async (_, content) => {
    expect(await load(content)).toMatchObject({ stderr: '', rows: ROWS });
  });

  test.each<[string, string | Buffer, RegExp]>([
    ['Windows-1252', encode(CLEAN, 'windows-1252'), /line 2.*Windows-1252.*"Zoë".*--encoding/],
    ['a title', `Sales, all shops\n\n${CLEAN}`, /line 3: taken as the header.*--header-line/],
    ['a padded title', `Sales;;;\n${SEMICOLONS}`, /line 2: taken as the header/],
    ['export details', `Report,Sales\r\nDate,2024-01-01\r\n\r\n${CLEAN}`, /line 4: taken as the header/],
  ])('%s, with a notice', async (_, content, notice) => {
    expect(await load(content)).toMatchObject({ stderr: expect.stringMatching(notice), rows: ROWS });
  });

  test.each<[string[], string | Buffer]>([
    [['--delimiter', '::'], CLEAN.replaceAll(',', '::')],
    [['--header-line', '3'], `a,b,c,d\r\n1,2,3,"4\r\n${CLEAN}`],
    [['--skip-line', '2', '--skip-line', '6'], `${CLEAN.replace('\n', '\n,EUR,,\n')}Total,1257.5\n`],
    [['--null', 'n/a'], CLEAN.replace('Bob,', 'Bob,n/a')],
    [['--encoding', 'windows-1250'], encode(CLEAN, 'windows-1250')],
    [['--date-order', 'dmy'], dated('$3/$2/24')],
    [
      ['--type', 'day=day'],
      CLEAN.replace('2024-01-31', '45322').replace('2024-03-04', '45355').replace('2024-12-01', '45627'),
    ],
  ])('with %j', async (args, content) => {
    expect(await load(content, ...args)).toMatchObject({ stderr: '', rows: ROWS });
  });
});

describe('kinds', () => {
  test.each([
    ['00501', '12345'],
    ['+44 20 7946 0958', '+15550100'],
    ['12345678901234567890', '1'],
    ['0.12345678901234567890', '1.5'],
    ['9007199254740993', '1.5'],
    ['2310009E13', '1E5'],
    ['1e+999', '1'],
    ['0x10', 'Infinity'],
    ['yes', 'no'],
    ['2024-02-30', '2023-02-29'],
    ['1,5', '2.5'],
    [' padded ', 'a\r\nb'],
  ])('%j and %j stay as typed', async (...cells) => {
    expect((await column(cells)).values).toEqual(cells);
  });

  test('one late cell keeps a whole column text, as typed', async () => {
    const { values, stderr } = await column([...Array(5000).fill('1.50'), 'n/a']);
    expect([values[0], values[5000]]).toEqual(['1.50', 'n/a']);
    expect(stderr).toMatch(/line 5002: "v" stays text, as "n\/a".*--null n\/a/);
  });

  test('64-bit integers keep their digits', async () => {
    const { database } = await column(['9007199254740993', '-5']);
    expect((await database.succeed('export', 'data')).stdout).toMatch(/"v":9007199254740993,.*"v":-5,/s);
  });

  test('times become moments only with a zone', async () => {
    expect((await column(['2024-03-10 02:30', '3/31/2024 1:05:09 PM'])).values).toEqual([
      '2024-03-10T02:30:00',
      '2024-03-31T13:05:09',
    ]);
    expect((await column(['2024-03-10T02:30:00+02:00'])).values).toEqual(['2024-03-10T00:30:00.000Z']);
    expect((await column(['2024-03-10T02:30:00.123456Z'])).values).toEqual(['2024-03-10T02:30:00.123456Z']);
  });

  test.each<[string[], RegExp, string[], unknown[]]>([
    [['03/04/2024'], /line 2.*"03\/04\/2024".*--date-order/, ['--date-order', 'mdy'], ['2024-03-04']],
    [['31-Jan-24'], /two digits.*--date-order/, ['--date-order', 'dmy'], ['2024-01-31']],
    [['1,234', '5'], /line 2.*"1,234".*--decimal/, ['--decimal', 'comma'], [1.234, 5]],
    [['1,234', '5'], /--decimal/, ['--decimal', 'point'], [1234, 5]],
  ])('%j is in doubt until an option settles it', async (cells, notice, args, settled) => {
    expect(await column(cells)).toMatchObject({ values: cells, stderr: expect.stringMatching(notice) });
    expect(await column(cells, ...args)).toMatchObject({ values: settled, stderr: '' });
  });

  test('dates that contradict each other stay as typed', async () => {
    const cells = ['13/01/2024', '01/13/2024'];
    expect(await column(cells)).toMatchObject({ values: cells, stderr: expect.stringContaining('line 3') });
  });

  test('1.234 is settled by the other columns, or by the separator', async () => {
    expect((await load('a;b\n1.234;2,5')).rows).toEqual([{ id: 1, a: 1234, b: 2.5 }]);
    expect((await load('a,b\n1.234,x')).rows).toEqual([{ id: 1, a: 1.234, b: 'x' }]);
    expect(await load('a;b\n1.234;x')).toMatchObject({
      rows: [{ a: '1.234' }],
      stderr: expect.stringContaining('--decimal'),
    });
  });

  test.each<[string, string[], unknown[]]>([
    ['text', ['1.50', '31/01/2024'], ['1.50', '31/01/2024']],
    ['integer', ['007', '+3', '4.0'], [7, 3, 4]],
    ['decimal', ['1.5', '12345678901234567.125'], ['1.500', '12345678901234567.125']],
    ['boolean', ['Yes', '0'], [true, false]],
    ['date', ['2024-01-31 10:00'], ['2024-01-31T10:00:00.000Z']],
    ['json', ['{""a"":[1]}', '2'], [{ a: [1] }, 2]],
  ])('--type v=%s', async (kind, cells, values) => {
    expect((await column(cells, '--type', `v=${kind}`)).values).toEqual(values);
  });

  test('--type names the cell that does not fit, and a column that is not there', async () => {
    expect((await column(['1', '2.5'], '--type', 'v=integer')).stderr).toMatch(
      /line 3: "v" takes a whole number.*"2.5"/,
    );
    expect((await column(['1'], '--type', 'w=integer')).stderr).toMatch(/--type names "w".*"v", "other"/);
  });

  test.each([
    ['n,a\nx,1\nTotal,1', /line 3.*totals.*--skip-line 3/],
    ['n,date\nx,45322', /spreadsheet's dates.*--type date=day/],
    ['n,a\nx,$1.50\ny,$2', /"\$1.50" has a unit/],
    ['x,1\ny,2', /--no-header/],
  ])('%j gets a notice', async (content, notice) => {
    expect(await load(content)).toMatchObject({ code: 0, stderr: expect.stringMatching(notice) });
  });
});

describe('headers and cells', () => {
  test('blank and repeated headers get distinct names and a notice', async () => {
    const { rows, stderr } = await load('a,,A,a_2,Cost Total $,_id\n1,2,3,4,5,6');
    expect(rows).toEqual([{ id: 1, a: 1, column_2: 2, A_3: 3, a_2: 4, 'Cost Total $': 5, _id: 6 }]);
    expect(stderr).toMatch(/column 2 has no name.*\n.*"A" is repeated/);
  });

  test('a header with an unnamed first column is no title', async () => {
    expect((await load(',name\na,Ada')).rows).toEqual([{ id: 1, column_1: 'a', name: 'Ada' }]);
  });

  test('a file of one column is not split at a stray separator', async () => {
    expect((await load('note\nfirst; second\nthird\nfourth')).rows.map((row) => row.note)).toEqual([
      'first; second',
      'third',
      'fourth',
    ]);
  });

  test('a header alone makes an empty table', async () => {
    expect(await load('id,b\n')).toMatchObject({ stdout: 'Imported 0 rows into new table data\n', rows: [] });
  });

  test.each<[string[], string, object]>([
    [[], 'a,b\n5" disk,x', { a: '5" disk', b: 'x' }],
    [['--no-header'], 'x,1', { column_1: 'x', column_2: 1 }],
    [['--no-trim'], 'a,b\n x ,y', { a: ' x ', b: 'y' }],
    [['--no-quotes'], 'a,b\n"Al" Y,"z', { a: '"Al" Y', b: '"z' }],
    [['--pad-rows'], 'a,b,c\nx,1', { a: 'x', b: 1, c: null }],
  ])('%j reads %j', async (args, content, row) => {
    expect((await load(content, ...args)).rows).toEqual([{ id: 1, ...row }]);
  });
});

describe('a malformed file names its line and cause', () => {
  const longAscii = `a,b\n${'1,x\n'.repeat(40_000)}`;
  test.each<[string, string | Buffer, RegExp]>([
    ['an open quote', 'a,b\n1,2\n3,"x\n4,5\n', /line 3: a quote is opened and never closed/],
    ['text after a quote', 'a,b\n1,"x\n2,"y"\n', /line 2: a quoted cell goes on/],
    ['too many cells', 'a,b\r\n"x\r\ny",2\r\n\r\n1,2,3\r\n', /line 5: this row has 3 cells, but the table has 2/],
    ['a last row that could be a header', 'a,b\n1,2\nw,x,y,z', /line 3: this row has 4 cells/],
    ['commas in a file of one column', 'name\nAda\nBob\nDoe, Jo\nRoe, Al', /line 4: this row has 2 cells/],
    ['too few cells', 'a,b\n1,2\n3', /line 3: this row has 1 cell.*--pad-rows/],
    [
      'two encodings',
      Buffer.concat([Buffer.from('a,b\né,1\n'), Buffer.from('é,2\n', 'latin1')]),
      /line 3: this is not UTF-8.*--encoding/,
    ],
    [
      'UTF-8 far below Windows-1252',
      Buffer.concat([Buffer.from(`é${longAscii}`, 'latin1'), Buffer.from('é,1\n')]),
      /line 40002: this is UTF-8/,
    ],
    ['another script', encode('a,b\n1,Москва', 'windows-1251'), /line 2: this is neither.*--encoding/],
    ['a workbook', 'PK\x03\x04rest', /Excel workbook/],
    ['nothing', '\n \n', /nothing to import/],
    ['a record over 8 MiB', `a,b\n1,"${'x'.repeat(8 * 1024 * 1024 + 10)}"`, /line 2: .*limit of 8 MiB/],
    [
      '1,001 columns',
      Array.from({ length: 1001 }, (_, index) => `c${index}`).join(),
      /line 1: .*more than 1000 columns/,
    ],
  ])('%s', async (_, content, message) => {
    const { code, stdout, stderr } = await load(content);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/error: data\.csv.* No rows were stored\.\n$/);
  });

  test('Windows-1252 is noticed however late it shows', async () => {
    const { rows, stderr } = await load(Buffer.from(`${longAscii}2,café\n`, 'latin1'));
    expect(rows.at(-1).b).toBe('café');
    expect(stderr).toContain('line 40002');
  });
});
