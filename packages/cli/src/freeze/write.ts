import type { ConnectOptions, SchemaChange } from '@medusa/storage';
import { FreezeError } from '../errors';
import { count, list, quote } from '../output/words';
import type { Terminal } from '../terminal';
import type { FileChange } from './folder/files';
import { STATE_FILE, stateText } from './folder/state';
import type { Plan } from './plan';
import { changesOf } from './schema/compare-keys';
import type { Caveat } from './schema/read-schema';
import { rehearse } from './schema/rehearse';
import { sameList } from './schema/snapshot';
import { migrationSource } from './source/migration';

export interface WriteOptions {
  /** Goes on past what only a person can mend. */
  accept?: boolean;
  /** False records the schema and writes the models, with no migration. */
  migration: boolean;
  driver?: ConnectOptions['driver'];
}

const bullets = (lines: readonly string[]): string => lines.map((line) => `  - ${line}\n`).join('');

function refuseDoubts({ before, after, migrations }: Plan, byHand: readonly string[], options: WriteOptions): void {
  const refusal = (message: string): FreezeError => new FreezeError('FREEZE_REFUSED', message);
  if (!before && after.tables.length === 0) {
    throw refusal('The database has no tables to freeze. Check --db, or save some models first.');
  }
  if (!before && migrations.generated.length > 0 && (options.migration || !options.accept)) {
    throw refusal(
      `There is no ${STATE_FILE} to say what ${list(migrations.generated)} built. Nothing was written. Restore it from ` +
        'version control. If the migrations build just what this database has, add --accept --no-migration.',
    );
  }
  if (options.accept) return;
  if (migrations.problems.length > 0) {
    throw refusal(
      `The migrations are not the ones that were frozen:\n${bullets(migrations.problems)}` +
        `Nothing was written. Restore them and ${STATE_FILE} from version control. If you changed them on purpose, add --accept.`,
    );
  }
  if (byHand.length > 0 && options.migration) {
    throw refusal(
      `A generated migration only adds and widens, so it cannot express:\n${bullets(byHand)}` +
        'Nothing was written. If this database is behind, run the migrations on it. Otherwise write a migration for ' +
        'these yourself, then freeze with --accept, or with --no-migration if yours makes every change.',
    );
  }
}

function concerns({ table, columns }: Caveat, change: SchemaChange): boolean {
  if (change.table !== table) return false;
  if (change.type === 'addColumn') return columns.includes(change.column.name);
  return change.type === 'createTable' || (change.type === 'addIndex' && sameList(change.columns, columns));
}

/** One sentence for each kind of thing that these changes do not reproduce. */
function describeCaveats(caveats: readonly Caveat[], changes: readonly SchemaChange[]): string[] {
  const places = new Map<string, string[]>();
  for (const caveat of caveats.filter((it) => changes.some((change) => concerns(it, change)))) {
    const { problem, table, columns } = caveat;
    places.set(problem, [...(places.get(problem) ?? []), `${quote(table)} (${list(columns)})`]);
  }
  return Array.from(places, ([problem, where]) => `${problem}: ${where.join(', ')}`);
}

/** Brings the folder up to date, and says what it did. */
export async function write(plan: Plan, options: WriteOptions, terminal: Terminal): Promise<void> {
  const { folder, before, after, differences, migrations, modelFiles } = plan;
  const byHand = differences.filter(({ changes }) => !changes).map(({ text }) => text);
  refuseDoubts(plan, byHand, options);

  const changes = options.migration ? changesOf(differences) : [];
  const notices = options.migration ? byHand.map((text) => `Left to a migration of your own: ${text}`) : [];
  if (options.migration) notices.push(...plan.losses);
  const files: FileChange[] = [...modelFiles.changes];
  const written = [...after.migrations];
  if (changes.length > 0) {
    const changed = new Set(changes.map(({ table }) => table));
    await rehearse(
      after.tables.filter(({ name }) => changed.has(name)),
      options.driver,
    );
    notices.push(...describeCaveats(plan.caveats, changes));
    const name = migrations.nextName(new Date());
    files.push({
      path: `migrations/${name}`,
      text: migrationSource(
        changes,
        notices.map((text) => `${text}.`),
      ),
    });
    written.push(name);
    if (migrations.laterByHand.length > 0) {
      notices.push(`If ${list(migrations.laterByHand)} makes any of the same changes, take those out of ${name}`);
    }
  }
  const state = stateText({ ...after, migrations: written });
  // Last, so that a run that is cut short is noticed by the next.
  if (!before || state !== stateText(before)) files.push({ path: STATE_FILE, text: state });
  await folder.apply(files);

  for (const notice of [...notices, ...plan.renamings, ...modelFiles.notices, ...modelFiles.unmerged]) {
    terminal.notice(`${notice}.`);
  }
  const lines = files.map(({ path, text }) => `${text === undefined ? 'removed' : 'wrote'} ${folder.locate(path)}\n`);
  await terminal.write(lines.join('') || `Nothing to write: no change in ${count(after.tables.length, 'table')}.\n`);
}
