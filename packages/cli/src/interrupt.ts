import { InterruptedError } from './errors';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** npm passes on the Ctrl-C that the terminal has sent already, so a repeat this soon is the same request. */
const ECHO_MS = 1000;

/** Runs `work` with a signal that aborts on Ctrl-C or `kill`, so that it can clean up. Asking again ends the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const restore = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  const interrupt = (name: NodeJS.Signals): void => {
    if (controller.signal.aborted) return;
    controller.abort(new InterruptedError(name));
    setTimeout(restore, ECHO_MS).unref();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) restore();
  }
}
