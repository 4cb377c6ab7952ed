import { overview } from './commands/help';
import { Terminal, type Surroundings } from './terminal';

/** Runs the `medusa` command with these arguments, and gives its exit code. */
export async function run(args: readonly string[], surroundings: Surroundings = process): Promise<number> {
  const terminal = new Terminal(surroundings);
  try {
    if (args[0] === '--help' || args[0] === '-h') {
      await terminal.write(overview());
      return 0;
    }
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the overview needs no argument parser
    return await (require('./program') as typeof import('./program')).dispatch(args, terminal);
  } catch (error) {
    if (terminal.readerLeft) return 0;
    const { message, exitCode } = error as Error & { exitCode?: number };
    terminal.error(message || String(error));
    if (terminal.env.MEDUSA_DEBUG) new console.Console(surroundings.stderr).error(error);
    return exitCode ?? 1;
  }
}
