// Copies a SQLite database to PostgreSQL or MariaDB, with every value's type and every id. See docs/scaling.md.
// Run it with: node copy-database.mjs app.db postgres://localhost/app
import { connect } from '@medusa/storage';

/** The new database keeps its own record of migrations, and a cache fills again by itself. */
const SKIPPED = ['knex_migrations', 'knex_migrations_lock', 'medusa_cache'];

/** The changes that make a table again. Only Medusa's own columns say enough about themselves for that. */
function changesFor({ name: table, columns, primaryKey, indexes, foreignKeys }) {
  if (!columns.every((column) => column.managed || column.autoIncrement)) {
    throw new Error(`Medusa did not make all of "${table}". Make it in the new database first, with medusa freeze.`);
  }
  const definitions = columns.map(({ name, kind, nullable, autoIncrement, length, precision, scale, defaultValue }) => {
    return { name, kind, nullable, autoIncrement, length, precision, scale, default: defaultValue };
  });
  const addIndex = ({ columns, unique }) => {
    const key = unique ? undefined : foreignKeys.find((it) => String(it.columns) === String(columns));
    const references = key && { table: key.table, columns: key.referencedColumns };
    return { type: 'addIndex', table, columns, unique, references };
  };
  return [{ type: 'createTable', table, columns: definitions, primaryKey }, ...indexes.map(addIndex)];
}

async function copyRows(source, target, from) {
  const to = await target.schema.table(from.name);
  if ((await target.query(`select 1 from ${to.quotedName} limit 1`)).length > 0) {
    throw new Error(`"${to.name}" already has rows in the new database.`);
  }
  const columns = from.columns.map(({ name }) => {
    if (to.column(name)) return to.column(name);
    throw new Error(`"${to.name}" has no column "${name}" in the new database. Freeze and migrate again.`);
  });
  const convert = (raw, index) => {
    const { decode } = from.columns[index];
    const value = raw !== null && decode ? decode(raw) : raw;
    return value === null ? null : columns[index].encode(value);
  };
  const names = from.columns.map(({ quotedName }) => quotedName).join(', ');
  let count = 0;
  for await (const { rows } of source.stream(`select ${names} from ${from.quotedName}`)) {
    const encoded = rows.map((row) => row.map(convert));
    await target.insert(to, columns, encoded);
    count += rows.length;
  }
  return `${from.name}: ${count} ${count === 1 ? 'row' : 'rows'}`;
}

/** So that the id of a deleted row, which a URL or an attachment may still name, is not given again. */
async function copyCounters(source, target, tables) {
  if ((await source.query(`select 1 from sqlite_master where name = 'sqlite_sequence'`)).length === 0) return;
  for (const { name, seq } of await source.query('select name, seq from sqlite_sequence where seq > 0')) {
    const table = tables.some((it) => it.name === name) ? await target.schema.table(name) : undefined;
    const key = table?.columns.find((column) => column.autoIncrement);
    if (!key) continue;
    if (target.dialect.name === 'postgres') {
      await target.query('select setval(pg_get_serial_sequence(?, ?), ?)', [table.quotedName, key.name, seq]);
    } else {
      await target.knex.raw('alter table ?? auto_increment = ?', [name, Number(seq) + 1]);
    }
  }
}

/** A row can be stored only after the row that its foreign key refers to. */
async function parentsFirst(target, tables) {
  const [seen, ordered] = [new Set(), []];
  const visit = async (table) => {
    if (!table || seen.has(table)) return;
    seen.add(table);
    for (const key of (await target.schema.table(table.name)).foreignKeys) {
      if (key.enforced) await visit(tables.find(({ name }) => name === key.table));
    }
    ordered.push(table);
  };
  for (const table of tables) await visit(table);
  return ordered;
}

async function copyDatabase(source, target) {
  if (source.dialect.name !== 'sqlite' || target.dialect.name === 'sqlite') {
    throw new Error('Give a SQLite file, then the URL of a PostgreSQL or MariaDB database.');
  }
  const names = (await source.schema.tableNames()).filter((name) => !SKIPPED.includes(name));
  const tables = await Promise.all(names.map((name) => source.schema.table(name)));
  const present = await target.schema.tableNames();
  await target.schema.change(tables.filter(({ name }) => !present.includes(name)).flatMap(changesFor));
  const report = [];
  await target.transaction(async () => {
    for (const table of await parentsFirst(target, tables)) report.push(await copyRows(source, target, table));
  });
  await copyCounters(source, target, tables);
  console.log(report.join('\n'));
}

const [from, to] = process.argv.slice(2);
let source, target;
try {
  if (!to) throw new Error('Usage: node copy-database.mjs SQLITE_FILE DATABASE_URL');
  source = await connect(from, { name: 'source', readOnly: true });
  target = await connect(to, { name: 'target' });
  await copyDatabase(source, target);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await Promise.all([source?.close(), target?.close()]);
}
