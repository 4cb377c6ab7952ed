import { Command, CommanderError } from 'commander';
import { COMMANDS } from './commands';
import { overview } from './commands/help';
import { hidePasswords, type Terminal } from './terminal';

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
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => void terminal.write(text).catch(() => undefined),
      writeErr: (text) => terminal.streams.stderr.write(hidePasswords(text)),
    });
  program.helpInformation = overview;
  const typed = args[0] === 'help' ? args[1] : args[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === typed) load().define(command, terminal);
  }
  return program;
}

/** Parses the arguments and runs their command. Gives the exit code, unless the command throws. */
export async function dispatch(args: readonly string[], terminal: Terminal): Promise<number> {
  const ordered = commandFirst(args);
  try {
    await buildProgram(ordered, terminal).parseAsync(ordered, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    throw error;
  }
}
