import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands';
import { examples } from './commands/help';
import { Terminal, hidePasswords, type Surroundings } from './terminal';

/** People write `medusa --db app.db query …` as readily as they put the option last. */
function commandFirst(args: readonly string[]): string[] {
  let at = 0;
  while (/^--(?:db|driver)(?:=|$)/.test(args[at] ?? '')) at += args[at]?.includes('=') ? 1 : 2;
  const end = args.includes('--', at) ? args.indexOf('--', at) : args.length;
  return [...args.slice(at, end), ...args.slice(0, at), ...args.slice(end)];
}

function buildProgram(args: readonly string[], terminal: Terminal): Command {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the manifest lies outside the compiled tree
  const { version } = require('../package.json') as { version: string };
  const program = new Command('medusa')
    .description('Start with no schema, ship with a strict one.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => void terminal.write(text).catch(() => undefined),
      writeErr: (text) => terminal.streams.stderr.write(hidePasswords(text)),
    })
    .addHelpText('after', examples('medusa import books.csv', 'medusa query "select * from books"'));
  const typed = args[0] === 'help' ? args[1] : args[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === typed) load().define(command, terminal);
  }
  return program;
}

/** Runs the `medusa` command with these arguments, and gives its exit code. */
export async function run(args: readonly string[], surroundings: Surroundings = process): Promise<number> {
  const terminal = new Terminal(surroundings);
  try {
    const ordered = commandFirst(args);
    await buildProgram(ordered, terminal).parseAsync(ordered, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    if (terminal.readerLeft) return 0;
    const { message, exitCode } = error as Error & { exitCode?: number };
    terminal.error(message || String(error));
    if (terminal.env.MEDUSA_DEBUG) new console.Console(surroundings.stderr).error(error);
    return exitCode ?? 1;
  }
}
