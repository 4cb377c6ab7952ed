import type { Readable, Writable } from 'node:stream';
import { escapeControls } from './output/escape';

/** What a command reads and writes. `process` is one. */
export interface Surroundings {
  readonly stdin: Readable & { isTTY?: boolean };
  readonly stdout: Writable;
  readonly stderr: Writable & { isTTY?: boolean };
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** Results go to standard output; all else goes to standard error. */
export class Terminal {
  /** True once whoever read the results has stopped, as `head` does. */
  readerLeft = false;

  constructor(readonly streams: Surroundings) {}

  get env(): Surroundings['env'] {
    return this.streams.env;
  }

  /** Resolves when the text has been handed on, so that a slow reader slows the command. */
  write(text: string): Promise<void> {
    const { stdout } = this.streams;
    // The callback gets the failure; without a listener it would also end the process.
    if (!stdout.listeners('error').includes(ignore)) stdout.on('error', ignore);
    return new Promise((resolve, reject) => {
      stdout.write(text, (error) => {
        if (!error) return resolve();
        this.readerLeft ||= (error as NodeJS.ErrnoException).code === 'EPIPE';
        reject(error);
      });
    });
  }

  notice(message: string): void {
    this.tell('note', message);
  }

  error(message: string): void {
    this.tell('error', message);
  }

  private tell(label: string, message: string): void {
    this.streams.stderr.write(`${label}: ${hidePasswords(message).split('\n').map(escapeControls).join('\n')}\n`);
  }
}

/** A database URL in the wrong place would otherwise be echoed as a file's name or an unknown option. */
export function hidePasswords(text: string): string {
  return text.replace(/(:\/\/[^\s:/@]*:)\S*@/g, '$1***@');
}

function ignore(): void {}
