import { describeEachDatabase } from '@medusa/testing';
import { scratch, using } from './support';

const { file } = scratch();

const MUSIC = {
  Artist: [
    { ArtistId: 1, Name: 'Ada' },
    { ArtistId: 2, Name: '=1+1' },
  ],
  Album: [{ AlbumId: 1, ArtistId: 1, Name: 'a\u001b[31m\nb', Score: -1.5, Zip: '1234' }],
};

describeEachDatabase('query, export and schema', (target, open) => {
  let database: ReturnType<typeof using>;
  const output = async (...args: string[]) => (await database.succeed(...args)).stdout;
  const quoted = (sql: string) => (target.dialect === 'mariadb' ? sql.replaceAll('"', '`') : sql);

  beforeAll(async () => {
    database = using(await open());
    await database.succeed('import', file('music.json', JSON.stringify(MUSIC)));
    await output('query', 'create table shelf (no integer primary key, label varchar(20) unique)');
    await output(
      'query',
      quoted('create table "shelf item" (no integer not null, foreign key (no) references shelf (no))'),
    );
  });

  test('a table shows control characters escaped', async () => {
    expect(await output('query', quoted('select "Name", "Score", null as n from "Album"'))).toBe(
      [
        '┌────────────────┬───────┬──────┐',
        '│ Name           │ Score │ n    │',
        '├────────────────┼───────┼──────┤',
        '│ a\\u001b[31m\\nb │  -1.5 │ NULL │',
        '└────────────────┴───────┴──────┘\n',
      ].join('\n'),
    );
  });

  test('parameters are bound', async () => {
    const sql = quoted(
      'select count(*) as n from "Album" where "Zip" = :zip group by "Zip" having count(*) > :least limit :most',
    );
    const found = (zip: string) =>
      database.json('query', sql, '--param', `zip=${zip}`, '--param', 'least=0', '--param', 'most=5');
    expect([await found('1234'), await found('"1234"'), await found("' or ''='")]).toEqual([
      [{ n: 1 }],
      [{ n: 1 }],
      [],
    ]);
    expect((await database.attempt('query', 'select :a')).stderr).toContain(':a');
  });

  test('two columns of one name both reach JSON', async () => {
    const sql = quoted('select a."Name", b."Name" from "Artist" a join "Album" b on b."ArtistId" = a."ArtistId"');
    expect(await database.json('query', sql)).toEqual([{ Name: 'Ada', Name_2: MUSIC.Album[0].Name }]);
  });

  test('an empty result is still well formed', async () => {
    const empty = (format: string) => output('export', 'shelf', '--format', format);
    expect([await empty('json'), await empty('jsonl'), await empty('csv')]).toEqual(['[]\n', '', 'no,label\n']);
  });

  test('CSV holds no formula unless --raw', async () => {
    const sql = quoted(`select '=a' as "@h", '+b' as b, '-c' as c, ' @d' as d, -1 as e`);
    expect(await output('query', sql, '--format', 'csv')).toBe("'@h,b,c,d,e\n'=a,'+b,'-c,' @d,-1\n");
    expect(await output('export', 'artist', '--format', 'csv')).toContain("2,2,'=1+1\n");
    expect(await output('export', 'artist', '--format', 'csv', '--raw')).toContain('2,2,=1+1\n');
  });

  test('names typed without quotes work, or the error gives the statement that does', async () => {
    const sql =
      "select Artist.Name from Artist join album on album.ArtistId = Artist.ArtistId where Artist.Name <> 'Album'";
    const { code, stderr } = await database.attempt('query', sql);
    expect(code).toBe(target.dialect === 'sqlite' ? 0 : 1);
    const mended = /exact capitals.*\n {2}(.*)/.exec(stderr)?.[1] ?? sql;
    expect(mended).toContain("<> 'Album'");
    expect(await database.json('query', mended)).toEqual([{ Name: 'Ada' }]);
    expect((await database.attempt('query', quoted('select nothing_here from "Artist"'))).stderr).not.toContain(
      'capitals',
    );
  });

  test('a statement that writes says how many rows it changed', async () => {
    expect(await output('query', 'insert into shelf values (1, :label)', '--param', 'label=a')).toBe('Changed 1 row\n');
    expect(await database.json('query', 'delete from shelf returning label')).toEqual([{ label: 'a' }]);
    expect(await database.rows('shelf')).toEqual([]);
  });

  test('a missing table is named beside those that exist', async () => {
    expect((await database.attempt('export', 'albums')).stderr).toMatch(/no table "albums".*"Album", "Artist"/);
  });

  test('schema shows columns, keys and relations', async () => {
    expect(await output('schema')).toMatch(
      /Album\n.*│ Score +│ real .*│ label +│ text .*unique.*not null.*→ shelf\.no/s,
    );
    expect((await database.json('schema', 'shelf item')).tables).toMatchObject([
      { name: 'shelf item', foreignKeys: [{ columns: ['no'], table: 'shelf', referencedColumns: ['no'] }] },
    ]);
    expect(await output('schema', 'shelf', 'shelf item', '--format', 'mermaid')).toBe(
      [
        'erDiagram',
        '  shelf {\n    integer no PK\n    text label UK\n  }',
        '  shelf_item["shelf item"] {\n    integer no FK\n  }',
        '  shelf ||--o{ shelf_item : "no"\n',
      ].join('\n'),
    );
  });
});
