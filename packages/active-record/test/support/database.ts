import { describeEachDatabase } from '@medusa/testing';
import { connect } from '../../src';

const TYPES = {
  sqlite: { KEY: 'integer primary key autoincrement', MOMENT: 'datetime', MONEY: 'decimal(10,2)' },
  postgres: { KEY: 'serial primary key', MOMENT: 'timestamp(3)', MONEY: 'decimal(10,2)' },
  mariadb: { KEY: 'integer primary key auto_increment', MOMENT: 'datetime(3)', MONEY: 'decimal(10,2)' },
};

export const BLOG = [
  `create table author (id KEY, name varchar(20) not null, email varchar(80) unique, team integer, born date, active boolean)`,
  `create table post (id KEY, author_id integer references author (id), title varchar(40) not null, body text,
    status integer not null default 1, views integer, price MONEY, published MOMENT)`,
  `create table remark (id KEY, post_id integer not null, body varchar(200), approved integer not null default 0,
    foreign key (post_id) references post (id) on delete cascade)`,
  `create table page (id KEY, title varchar(80), slug varchar(16) unique, created_at MOMENT, updated_at MOMENT,
    deleted_at MOMENT, version integer, site integer not null default 1)`,
];

/** Runs a suite on each database, with tables made by plain SQL and connected as the default storage. */
export function describeWithTables(title, statements, suite) {
  describeEachDatabase(title, (target, open) => {
    const spell = (text) =>
      (target.dialect === 'mariadb' ? text.replaceAll('"', '`') : text).replace(
        /\b(KEY|MOMENT|MONEY)\b/g,
        (word) => TYPES[target.dialect][word],
      );
    const context = {
      target,
      open,
      spell,
      storage: undefined,
      url: undefined,
      run: (text, params?) => context.storage.execute(spell(text), params),
      rows: (text, params?) => context.storage.query(spell(text), params),
      column: async (text, params?) => (await context.rows(text, params)).map((row) => Object.values(row)[0]),
      async empty(...tables) {
        for (const table of tables) await context.run(`delete from ${table}`);
      },
      /** The statements that `work` runs. */
      async queriesOf(work) {
        const seen = [];
        const listener = ({ sql }) => seen.push(sql);
        context.storage.on('query', listener);
        try {
          await work();
        } finally {
          context.storage.off('query', listener);
        }
        return seen;
      },
    };
    beforeAll(async () => {
      context.url = (await open()).url;
      context.storage = await connect(context.url, target.options);
      for (const statement of statements) await context.run(statement);
    });
    afterAll(() => context.storage.close());
    suite(context);
  });
}

export const failure = (code, message = /./) => ({ code, message: expect.stringMatching(message) });

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
