import { InvalidArgumentError, type Command } from 'commander';
import { addDatabaseOptions } from '../database';
import { addMedia, type AddOptions } from '../media/add';
import { DEFAULT_ROOT } from '../media/library';
import { serveMedia, type ServeOptions } from '../media/serve';
import { verifyMedia, type VerifyOptions } from '../media/verify';
import type { Terminal } from '../terminal';
import { examples } from './help';
import { repeated } from './option-values';

function wholeNumber(min: number, max: number, wanted: string): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < min || Number(text) > max)
      throw new InvalidArgumentError(`Give ${wanted}.`);
    return Number(text);
  };
}

export function define(command: Command, terminal: Terminal): void {
  const subcommand = (name: string, summary: string): Command =>
    addDatabaseOptions(command.command(name).description(summary)).option(
      '--root <folder>',
      `where the files are: a folder or s3://… (default: MEDUSA_MEDIA, else ${DEFAULT_ROOT})`,
    );
  const storing = (name: string, summary: string): Command =>
    subcommand(name, summary)
      .option('--max-bytes <n>', 'refuse larger files', wholeNumber(1, Number.MAX_SAFE_INTEGER, 'a number of bytes'))
      .option('--allow <type>', 'take only this type, such as "image/*"; may be repeated', repeated(String));

  command.addHelpText('after', examples('medusa media add ~/Pictures/Rome', 'medusa media serve'));

  storing('add', 'Store files, and folders with all that is in them')
    .argument('<path...>')
    .option('--folder <titles>', 'the folder to add to, such as Trips/Rome; it is made if need be')
    .addHelpText('after', examples('medusa media add beach.jpg dunes.jpg --folder Trips'))
    .action((paths: string[], options: AddOptions) => addMedia(paths, options, terminal));

  storing('serve', 'Manage the library in a browser')
    .option('--host <address>', 'any address but loopback needs a token', '127.0.0.1')
    .option('--port <n>', '0 takes any free port', wholeNumber(0, 65_535, 'a port from 0 to 65535'), 4848)
    .option('--token <text>', 'what every request must show (default: MEDUSA_MEDIA_TOKEN)')
    .option('--presets <file>', 'a JSON file of presets (default: thumb, large and download)')
    .option('--cache <url>', 'where rendered presets are kept (default: MEDUSA_CACHE, else memory)')
    .addHelpText('after', examples('medusa media serve --port 8080'))
    .action((options: ServeOptions) => serveMedia(options, terminal));

  subcommand('verify', 'Check that every item has its file, and list files without an item')
    .option('--deep', 'read every file, and compare its checksum')
    .option('--clean', 'delete left-over files that this library wrote')
    .option(
      '--older-than <seconds>',
      'with --clean, spare younger files (default: a day)',
      wholeNumber(0, 2 ** 40, 'a number of seconds'),
    )
    .addHelpText('after', examples('medusa media verify --deep'))
    .action((options: VerifyOptions) => verifyMedia(options, terminal));
}
