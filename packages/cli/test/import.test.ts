import { describeEachDatabase } from '@medusa/testing';
import { medusa, scratch, using } from './support';

const { file } = scratch();

describeEachDatabase('import', (_, open) => {
  let database: ReturnType<typeof using>;
  beforeAll(async () => {
    database = using(await open());
  });
  const load = (name: string, content: string, ...args: string[]) =>
    database.succeed('import', file(name, content), ...args);
  const refusal = async (name: string, content: string, ...args: string[]) => {
    const { code, stderr } = await database.attempt('import', file(name, content), ...args);
    expect(code).toBe(1);
    return stderr;
  };

  test('export gives back the JSON that went in', async () => {
    const lines = [
      '{"id":0,"_id":"a","Cost Total $":0.30000000000000004,"big":9007199254740993,"ok":true,"zip":"00501","nested":{"n":[12345678901234567890123],"__proto__":1},"mixed":"1","__proto__":"p","order":null}',
      '{"id":7,"_id":"😀","Cost Total $":2,"big":-1,"ok":false,"zip":"","nested":"[1]","mixed":1,"__proto__":"q","order":null}',
    ];
    const { stdout } = await load('values.json', `[${lines}]`);
    expect(stdout).toBe('Imported 2 rows into new table values\n');
    expect((await database.succeed('export', 'values', '--format', 'jsonl')).stdout).toBe(`${lines.join('\n')}\n`);
  });

  test('an integer past 64 bits keeps its digits', async () => {
    await load('huge.json', '[{"n":123456789012345678901234567890}]');
    expect(await database.rows('huge')).toEqual([{ id: 1, n: '123456789012345678901234567890' }]);
  });

  test('every kind survives export and --upsert, in each format', async () => {
    const csv =
      'id,i,r,b,d,t,j,x,m,g,s\n1,2,2.5,true,2024-02-29,2024-02-29T23:59:59.123Z,"{""a"":1}",AAH/,-1.50,9007199254740993,007\n2,,,,,,,,,,\n';
    await load('kinds.csv', csv, '--type', 'j=json', '--type', 'x=binary', '--type', 'm=decimal');
    const kinds = await database.kinds('kinds');
    expect(Object.values(kinds).join(' ')).toBe(
      'integer integer real boolean day date json binary decimal bigint text',
    );
    for (const format of ['csv', 'json', 'jsonl']) {
      const { stdout } = await database.succeed('export', 'kinds', '--format', format);
      expect((await load(`kinds.${format}`, stdout, '--upsert')).stderr).toBe('');
      expect(await database.kinds('kinds')).toEqual(kinds);
      expect((await database.succeed('export', 'kinds', '--format', 'csv')).stdout).toBe(csv);
    }
  });

  test('any header becomes a column', async () => {
    const long = 'Wie zufrieden waren Sie insgesamt mit unserem Angebot für Gäste';
    const { stderr } = await load(
      'odd names.csv',
      `a.b,"q""` + '`' + `",why?,:x,a as b,${long} 1,${long} 2,xmin,😀\n1,2,3,4,5,6,7,8,9`,
    );
    const [row] = await database.rows('odd names');
    expect(Object.keys(row).slice(1, 6)).toEqual(['a.b', 'q"`', 'why?', ':x', 'a as b']);
    expect(Object.values(row)).toEqual([1, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(stderr).toContain('too long');
  });

  test("the file's id is the key when it is filled and unique, and new rows go on from it", async () => {
    await load('own.csv', 'ID,n\n9,a\n4,b');
    await load('own.csv', 'N\nc');
    expect(await database.rows('own')).toEqual([
      { ID: 4, n: 'b' },
      { ID: 9, n: 'a' },
      { ID: 10, n: 'c' },
    ]);
    await load('codes.csv', 'id\nb\nB');
    expect((await database.json('schema', 'codes')).tables[0]).toMatchObject({
      primaryKey: ['id'],
      columns: [{ kind: 'text' }],
    });
  });

  test.each([
    ['repeats', 'id,n\n5,a\n6,b\n5,c', [5, 6, 5], /line 4: "id" repeats "5" from line 2.*"source_id"/],
    ['gap', 'id,n\n5,a\n,b\n7,c', [5, null, 7], /line 3: "id" is empty.*"source_id"/],
  ])('otherwise it is kept as source_id: %s', async (name, content, kept, notice) => {
    expect((await load(`${name}.csv`, content)).stderr).toMatch(notice);
    expect(await database.rows(name)).toMatchObject(kept.map((source_id, at) => ({ id: at + 1, source_id })));
  });

  test('--pk names the key, and a later file is matched by it', async () => {
    await load('stock.csv', 'shop,sku,id,n\na,1,x,5\na,2,x,6', '--pk', 'shop', '--pk', 'sku');
    expect(await refusal('stock.csv', 'shop,sku,n\nb,1,0\na,2,7')).toMatch(/line 3: .*already has.*--upsert/);
    await load('stock.csv', 'shop,sku,n\nb,1,0\na,2,1\na,2,7', '--upsert');
    expect((await database.rows('stock')).map(Object.values)).toEqual([
      ['a', 1, 'x', 5],
      ['a', 2, 'x', 7],
      ['b', 1, null, 0],
    ]);
  });

  test('a key that cannot be one is refused', async () => {
    expect(await refusal('k.csv', 'a,b\nx,1\nx,2', '--pk', 'a')).toMatch(/line 3: the key "a" repeats "x" from line 2/);
    expect(await refusal('k.csv', 'a,b\nx,1\n,2', '--pk', 'a')).toMatch(/line 3: the key "a" is empty/);
    expect(await refusal('k.csv', 'a,b\nx,1', '--pk', 'c')).toMatch(/--pk names "c".*"a", "b"/);
    expect(await refusal('k.csv', 'a,b\nx,1', '--upsert')).toMatch(/--upsert needs a key/);
    await load('k.csv', 'a,b\nx,1');
    expect(await refusal('k.csv', 'a,b\ny,1', '--pk', 'a')).toMatch(/exists with the key "id"/);
  });

  test('--upsert leaves alone the fields that a record lacks', async () => {
    await load('patch.jsonl', '{"id":1,"a":"x","b":"y"}\n{"id":2,"a":"x","b":"y"}');
    await load('patch.jsonl', '{"id":1,"a":null}\n{"id":2,"b":"z"}\n{"id":3}', '--upsert');
    expect((await database.rows('patch')).map(Object.values)).toEqual([
      [1, null, 'y'],
      [2, 'x', 'z'],
      [3, null, null],
    ]);
  });

  test('a second file adds and widens columns, and text stays as typed', async () => {
    await load('grow.csv', 'n,zip,code,later\n1,12345,a,');
    const { stderr } = await load('Grow.csv', 'n,zip,code,later,extra\n1.5,00501,1.50,true,x');
    expect(stderr).toContain('"zip" of "grow" is widened from integer to text');
    expect(await database.rows('grow')).toEqual([
      { id: 1, n: 1, zip: '12345', code: 'a', later: null, extra: null },
      { id: 2, n: 1.5, zip: '00501', code: '1.50', later: true, extra: 'x' },
    ]);
  });

  test('a doubt never widens a column', async () => {
    await load('days.csv', 'on,n\n31/01/2024,1');
    expect(await refusal('days.csv', 'on,n\n03/04/2024,2')).toMatch(/line 2: .*--date-order.*--type on=text/);
    await load('days.csv', 'on,n\n03/04/2024,2', '--date-order', 'dmy');
    await load('days.csv', 'on,n\n03/04/2024,3', '--type', 'on=text');
    expect((await database.rows('days')).map((row) => row.on)).toEqual(['2024-01-31', '2024-04-03', '03/04/2024']);
  });

  test('several files and standard input go into one table', async () => {
    const args = ['import', file('one.csv', 'id,zip\n1,12345'), '-', '--table', 'both', ...database.flags];
    expect(await medusa(args, { stdin: '{"id":2,"zip":"00501","n":1}' })).toMatchObject({ code: 0, stderr: '' });
    expect(await database.rows('both')).toEqual([
      { id: 1, zip: '12345', n: null },
      { id: 2, zip: '00501', n: 1 },
    ]);
  });

  test('a table that Medusa did not make keeps its types, defaults and foreign keys', async () => {
    await database.succeed('query', 'create table maker (code integer primary key)');
    await database.succeed(
      'query',
      "create table part (no integer primary key, code integer, size varchar(9) default 'M', foreign key (code) references maker (code))",
    );
    await load('parts.json', '{"part":[{"no":1,"code":3},{"no":2,"code":3,"size":"L"}],"maker":[{"code":3}]}');
    expect(await refusal('part.csv', 'no,code\n3,3\n4,abc')).toMatch(/line 3: "code" takes a whole number.*"abc"/);
    expect(await refusal('part.csv', 'no,code\n3,3\n4,99')).toMatch(/lines 2 to 3: .*does not exist/);
    expect((await database.rows('part')).map(Object.values)).toEqual([
      [1, 3, 'M'],
      [2, 3, 'L'],
    ]);
  });
});
