import { MissingPeerError } from '@medusa/core-object';
import { systemCode } from '../errors';

/** Runs `load`, which requires the optional peer `name`. */
export function loadPeer<T>(name: string, purpose: string, load: () => unknown): T {
  try {
    return load() as T;
  } catch (cause) {
    const isMissing = systemCode(cause) === 'MODULE_NOT_FOUND' && (cause as Error).message.includes(`module '${name}`);
    throw isMissing ? new MissingPeerError(name, purpose, { cause }) : cause;
  }
}
