import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { conformance, select } from './support/harness';

conformance('format 1', (t) => {
  test('the fixture still reads', async () => {
    const dump = readFileSync(join(__dirname, 'fixtures', `column-kinds-1.${t.target.dialect}.sql`), 'utf8');
    for (const sql of dump.trim().split('\n')) await t.storage.execute(sql);
    const table = await t.storage.schema.table('sample');
    expect(
      table.columns
        .filter((column) => column.managed)
        .map((column) => column.kind)
        .join(' '),
    ).toBe('null boolean integer real bigint text date binary json decimal day');
    expect(table.column('code').length).toBe(5);
    expect(table.foreignKeys).toMatchObject([
      { columns: ['owner'], table: 'the user', referencedColumns: ['id'], enforced: false },
    ]);
    const bytes = Buffer.from([0, 255]);
    expect(await select(t.storage, table)).toEqual([
      {
        id: 1,
        blank: null,
        flag: true,
        owner: 7,
        ratio: 0.5,
        big: 2n ** 62n + 1n,
        code: '00501',
        moment: new Date('2024-02-29T13:00:00.001Z'),
        bytes,
        data: [1n, new Date(0), bytes, { $medusa: 1 }],
        price: '4.00',
        due: '2024-02-29',
      },
    ]);
  });
});
