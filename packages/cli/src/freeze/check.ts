import { FreezeError } from '../errors';
import { escapeControls } from '../output/escape';
import { argument, count } from '../output/words';
import type { Terminal } from '../terminal';
import { STATE_FILE } from './folder/state';
import type { Plan } from './plan';

/** Lists what differs between the database and the folder, and fails if anything does. */
export async function check(plan: Plan, out: string, terminal: Terminal): Promise<void> {
  const { folder, before, differences, migrations, modelFiles } = plan;
  const command = `medusa freeze --out ${argument(out)}`;
  if (!before) {
    throw new FreezeError(
      'SCHEMA_DRIFT',
      `Nothing is frozen yet: there is no ${folder.locate(STATE_FILE)}. Run ${command}.`,
    );
  }
  const lines = [...differences.map(({ text }) => text), ...migrations.problems];
  // Where the schema differs the models do too, and listing them would add nothing.
  if (differences.length === 0) {
    lines.push(
      ...modelFiles.changes.map(({ path }) => `${folder.locate(path)} is out of date`),
      ...modelFiles.unmerged,
    );
  }
  if (lines.length === 0) return terminal.write(`No drift in ${count(before.tables.length, 'table')}.\n`);

  // A reader that leaves early, as `head` does, must not turn drift into success.
  await terminal.write(lines.map((line) => `${escapeControls(line)}\n`).join('')).catch(() => undefined);
  terminal.readerLeft = false;
  throw new FreezeError(
    'SCHEMA_DRIFT',
    `Found ${count(lines.length, 'difference')}. If this database is behind, run the migrations; if the folder is, run ${command}.`,
  );
}
