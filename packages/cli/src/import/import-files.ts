import { ConnectionError } from '@medusa/storage';
import { withDatabase, type DatabaseOptions } from '../database';
import { UsageError, messageOf } from '../errors';
import { interruptible } from '../interrupt';
import { escapeControls } from '../output/escape';
import { createProgress } from '../output/progress';
import { count } from '../output/words';
import { readFile } from '../read/read-file';
import type { Dataset } from '../survey/dataset';
import { Spool } from '../survey/spool';
import type { Terminal } from '../terminal';
import { planImport } from './plan';
import type { ImportOptions, TablePlan } from './types';
import { rowCountOf, writeTables } from './write';

function summary(plans: readonly TablePlan[]): string {
  const lines = plans.map((plan) => {
    const table = `${plan.existing ? '' : 'new '}table ${escapeControls(plan.table)}`;
    return `Imported ${count(rowCountOf(plan), 'row')} into ${table}\n`;
  });
  const total = plans.reduce((sum, plan) => sum + rowCountOf(plan), 0);
  if (plans.length > 1) lines.push(`In all, ${count(total, 'row')} in ${count(plans.length, 'table')}\n`);
  return lines.join('');
}

/** Reads every file to its end before the database is opened, then stores all their rows or none. */
export async function importFiles(
  paths: readonly string[],
  options: ImportOptions & DatabaseOptions,
  terminal: Terminal,
): Promise<void> {
  if (paths.filter((path) => path === '-').length > 1) throw new UsageError('Standard input can be read only once.');
  const spool = new Spool();
  const progress = createProgress(terminal);
  const notices: string[] = [];
  const notice = (message: string): void => void notices.push(message);
  let stored: TablePlan[] | undefined;
  let isCommitting = false;
  const onCommit = (): void => void (isCommitting = true);
  try {
    await interruptible(async (signal) => {
      const datasets: Dataset[] = [];
      for (const path of paths)
        datasets.push(...(await readFile(path, { options, terminal, spool, progress, signal, notice })));
      await withDatabase(options, terminal, { readOnly: false }, async (storage) => {
        const plans = await planImport(storage, datasets, options, notice);
        await writeTables(plans, { storage, upsert: options.upsert === true, progress, signal, notice, onCommit });
        stored = plans;
      });
    });
  } catch (error) {
    let outcome = stored ? 'The rows were stored all the same.' : 'No rows were stored.';
    if (!stored && isCommitting && error instanceof ConnectionError) {
      outcome = 'The commit was under way, so all the rows were stored or none: look before you try again.';
    }
    (error as Error).message = `${messageOf(error).replace(/[^.?]$/, '$&.')} ${outcome}`;
    throw error;
  } finally {
    spool.close();
    // Notices wait for the bar to leave the screen.
    progress.end();
    for (const message of notices) terminal.notice(message);
  }
  await terminal.write(summary(stored ?? []));
}
