import { MedusaError } from '@medusa/core-object';
import { messageOf } from '../errors';

/** Calls an observer whose failure must not change the outcome of what it observes. A failure becomes a warning. */
export async function notify(role: string, callback: () => unknown): Promise<void> {
  try {
    await callback();
  } catch (cause) {
    const warning = new MedusaError('CALLBACK_FAILED', `${role} failed: ${messageOf(cause)}`, { cause });
    process.emitWarning(warning.message, { code: warning.code, detail: (cause as Error | undefined)?.stack });
  }
}
