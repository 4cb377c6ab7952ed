import { COMMANDS } from './index';

/** The closing section of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** What `medusa --help` prints. */
export function overview(): string {
  const width = Math.max(...COMMANDS.map(({ name }) => name.length));
  return [
    'Usage: medusa <command> [options]\n',
    'Start with no schema, ship with a strict one.\n',
    'Commands:',
    ...COMMANDS.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`),
    '\nOptions:',
    '  -V, --version  show the version',
    "  -h, --help     show this help or, after a command, that command's",
    `${examples('medusa import books.csv', 'medusa query "select * from books"')}\n`,
  ].join('\n');
}
