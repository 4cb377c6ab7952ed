// Flex and ActiveRecord beside four ORMs and the bare driver. Usage: models.mjs [--chart FILE] [DRIVER…]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { medians, report } from './lib/turns.mjs';
import { drawChart } from './models/chart.mjs';
import { openCatalogue } from './models/database.mjs';
import { JOB_TITLES } from './models/jobs.mjs';
import { startContender } from './models/start.mjs';

const DRIVERS = {
  'better-sqlite3': 'SQLite',
  postgres: 'PostgreSQL',
  sqlite3: 'SQLite on sqlite3',
  mariadb: 'MariaDB',
};
const HEADLINE = ['better-sqlite3', 'postgres'];
const ROUNDS = { warmUps: 6, rounds: 15 };

// Sequelize has only sqlite3 for SQLite, and runs on it in both SQLite rows. Drizzle and TypeORM do not have it.
const CONTENDERS = [
  { name: 'Floor', module: 'floor', role: 'floor' },
  { name: 'Flex', module: 'flex', role: 'own' },
  { name: 'ActiveRecord', module: 'active-record', role: 'own' },
  { name: 'Drizzle', module: 'drizzle', role: 'peer', lacks: 'sqlite3' },
  { name: 'TypeORM', module: 'typeorm', role: 'peer', lacks: 'sqlite3' },
  { name: 'Objection', module: 'objection', role: 'peer' },
  { name: 'Sequelize', module: 'sequelize', role: 'peer' },
  {
    name: 'Drizzle, prepared by hand',
    module: 'drizzle',
    options: { prepares: true },
    role: 'aside',
    lacks: 'sqlite3',
  },
];

async function measure(driver) {
  const catalogue = await openCatalogue(driver);
  const running = new Map();
  try {
    for (const { name, module, options, lacks } of CONTENDERS) {
      if (lacks !== driver) running.set(name, await startContender(catalogue, module, options));
    }
    const rows = [];
    for (const [job, title] of Object.entries(JOB_TITLES)) {
      const turns = Object.fromEntries(Array.from(running, ([name, contender]) => [name, () => contender.time(job)]));
      const times = await medians(turns, ROUNDS);
      const cells = CONTENDERS.map(({ name }) => times[name]?.toFixed(1) ?? '');
      console.log(`| ${DRIVERS[driver]}: ${title} | ${cells.join(' | ')} |`);
      rows.push({ driver, title: `${DRIVERS[driver]}: ${title}`, times });
    }
    for (const contender of running.values()) await contender.close();
    return rows;
  } finally {
    await catalogue.close();
  }
}

function leadOf(own, { times }, roles = ['peer']) {
  const others = CONTENDERS.filter(({ role }) => roles.includes(role)).map(({ name }) => times[name] ?? Infinity);
  return Math.min(...others) / times[own];
}

const geometricMean = (ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

const { values, positionals } = parseArgs({ options: { chart: { type: 'string' } }, allowPositionals: true });
const drivers = positionals.length > 0 ? positionals : Object.keys(DRIVERS);
console.log(`| Job | ${CONTENDERS.map(({ name }) => name).join(' | ')} |\n|${' --- |'.repeat(CONTENDERS.length + 1)}`);
const rows = [];
for (const driver of drivers) rows.push(...(await measure(driver)));

const headline = rows.filter(({ driver }) => HEADLINE.includes(driver));
for (const { name } of CONTENDERS.filter(({ role }) => role === 'own')) {
  for (const driver of drivers) {
    const least = Math.min(...rows.filter((row) => row.driver === driver).map((row) => leadOf(name, row)));
    report(`${name} on ${driver}, smallest lead over the fastest peer`, least, { atLeast: 1 });
  }
  if (headline.length === 0) continue;
  const mean = (roles) => geometricMean(headline.map((row) => leadOf(name, row, roles)));
  report(`${name}, geometric mean lead on ${headline.length} jobs`, mean(['peer']), { atLeast: 2 });
  console.log(`${name}, the same with Drizzle's reads prepared by hand: ${mean(['peer', 'aside']).toFixed(2)} times`);
}

if (values.chart) {
  const shown = CONTENDERS.filter(({ role }) => role !== 'aside');
  const toPanel = ({ title, times }) => ({ title, bars: shown.map((it) => ({ ...it, ms: times[it.name] })) });
  writeFileSync(values.chart, drawChart(HEADLINE.map((it) => rows.filter(({ driver }) => driver === it).map(toPanel))));
}
