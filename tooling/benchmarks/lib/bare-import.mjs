// The floor for import-speed.mjs: the command's CSV parser feeding a prepared insert, in one transaction.
// It knows the columns beforehand and checks nothing. Usage: node bare-import.mjs <driver> <csv> <database>
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';

const [driver, csv, path] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const { parse } = createRequire(require.resolve('@medusa/cli/package.json'))('csv-parse');

const BEGIN = `pragma journal_mode = wal; begin;
  create table orders (id integer primary key, customer text, note text, quantity integer, price real, paid text, ordered text)`;
const INSERT = 'insert into orders values (?, ?, ?, ?, ?, ?, ?)';

const records = createReadStream(csv).pipe(parse({ from: 2 }));

if (driver === 'better-sqlite3') {
  const database = new (require('better-sqlite3'))(path).exec(BEGIN);
  const insert = database.prepare(INSERT);
  await finished(records.on('data', (record) => insert.run(record)));
  database.exec('commit').close();
} else {
  const database = new (require('sqlite3').Database)(path);
  const exec = promisify(database.exec.bind(database));
  await exec(BEGIN);
  const insert = database.prepare(INSERT);
  let queued = 0;
  records.on('data', (record) => {
    // The driver queues its runs, so the parser waits for it only now and then.
    if (++queued % 5000 !== 0) return insert.run(record);
    records.pause();
    insert.run(record, () => records.resume());
  });
  await finished(records);
  await promisify(insert.finalize.bind(insert))();
  await exec('commit');
  await promisify(database.close.bind(database))();
}
