import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { contentsOf, grow, projects, runSql } from './support';

const newProject = projects();

describe('freeze.json', () => {
  test('of format 1 is read', async () => {
    const { prototype, out, file, read, freeze } = newProject();
    cpSync(join(__dirname, '../fixtures/freeze-state-1.json'), join(out, 'freeze.json'));
    file('db/migrations/20260101000000_freeze.cjs', '');
    await runSql(
      prototype,
      `create table users (id integer primary key, name varchar(40) not null unique, seen datetime default '1970-01-01 00:00:00')`,
      'create table post (id integer primary key, author_id integer references users, made datetime default current_timestamp)',
    );
    expect((await freeze()).stdout).not.toContain('migrations/');
    expect(read('db/models/member.ts')).toContain(`writings: hasMany(() => Post, 'author_id')`);
  });

  test.each([
    ['newer', (state) => JSON.stringify({ format: 2, tables: state.tables }), /has format 2.*Upgrade @medusa\/cli/],
    ['cut short', (state) => JSON.stringify(state).slice(0, 50), /is not JSON/],
    ['in conflict', () => '{\n<<<<<<< HEAD\n', /unresolved merge conflict/],
    ["another program's", () => '[]', /was not written by medusa freeze/],
    ['incomplete', (state) => JSON.stringify({ ...state, tables: [{ name: 'x' }] }), /damaged in "tables"/],
    ['pointing outside', (state) => JSON.stringify({ ...state, files: { '../a.ts': '' } }), /damaged in "files"/],
  ])('that is %s is refused and left untouched', async (_, spoil, message) => {
    const { prototype, out, file, read, attempt, freeze } = newProject();
    await grow(prototype, { user: [{ name: 'Ada' }] });
    await freeze();
    file('db/freeze.json', spoil(JSON.parse(read('db/freeze.json'))));
    const written = contentsOf(out);
    expect(await attempt('--accept')).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect(contentsOf(out)).toEqual(written);
  });
});
