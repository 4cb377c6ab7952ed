import { MediaCheckError } from '../errors';
import { escapeControls } from '../output/escape';
import { count } from '../output/words';
import type { Terminal } from '../terminal';
import { withLibrary, type LibraryOptions } from './library';

export interface VerifyOptions extends LibraryOptions {
  deep?: boolean;
  clean?: boolean;
  olderThan?: number;
}

export async function verifyMedia(options: VerifyOptions, terminal: Terminal): Promise<void> {
  const { deep, clean, olderThan } = options;
  // Read-only first, so that a mistyped --db makes no database, even with --clean.
  let report = await withLibrary(options, terminal, { readOnly: true }, (library) => library.verify({ deep }));
  if (clean && report.leftOver.length > 0) {
    const { leftOver, removed } = await withLibrary(options, terminal, {}, (library) =>
      library.verify({ clean, olderThan }),
    );
    report = { ...report, leftOver, removed };
  }
  const { checked, missing, damaged, leftOver, removed } = report;
  const findings = [
    ...missing.map(({ id, title, path }) => ['missing', path, id, title]),
    ...damaged.map(({ id, title, path }) => ['damaged', path, id, title]),
    ...leftOver.map((path) => ['left over', path]),
    ...removed.map((path) => ['removed', path]),
  ];
  const lines = findings.map((cells) => cells.map((cell) => escapeControls(String(cell ?? ''))).join('\t'));
  const totals = `${missing.length} missing, ${damaged.length} damaged, ${leftOver.length} left over`;
  await terminal.write([...lines, `Checked ${count(checked, 'file')}: ${totals}.\n`].join('\n'));
  if (leftOver.length > 0 && !clean) {
    terminal.notice('Left-over files only take up room. --clean deletes those that this library wrote over a day ago.');
  }
  if (!report.ok) {
    throw new MediaCheckError(
      'Some items have lost their files. Check --root, restore a backup, or add the files again.',
    );
  }
}
