import { SingleBar } from 'cli-progress';
import type { Terminal } from '../terminal';
import { escapeControls } from './escape';

export interface Progress {
  /** Starts a step. Without a total, the amount done is shown in place of a bar. */
  begin(label: string, total?: number): void;
  advance(amount: number): void;
  /** Takes the bar off the screen. */
  end(): void;
}

/** A progress bar on standard error, when that is a terminal. */
export function createProgress({ streams: { stderr } }: Terminal): Progress {
  let bar: SingleBar | undefined;
  const end = (): void => {
    bar?.stop();
    bar = undefined;
  };
  return {
    begin(label, total) {
      end();
      if (!stderr.isTTY) return;
      const format = total ? '{bar} {percentage}% {label}' : '{value} {label}';
      const look = { barsize: 24, barCompleteChar: '█', barIncompleteChar: '░', linewrap: true };
      bar = new SingleBar({ stream: stderr, format, clearOnComplete: true, gracefulExit: false, ...look });
      bar.start(total || Infinity, 0, { label: escapeControls(label) });
    },
    advance: (amount) => bar?.increment(amount),
    end,
  };
}
