import type * as storage from '@medusa/storage';
import type * as engine from '@medusa/storage/engine';
import { loadPeer } from '../peers';

export type Peer = typeof storage & typeof engine;

let peer: Peer | undefined;

export function storagePeer(): Peer {
  /* eslint-disable @typescript-eslint/no-require-imports */
  return (peer ??= loadPeer<Peer>('@medusa/storage', 'The SQL cache', () => ({
    ...(require('@medusa/storage') as object),
    ...(require('@medusa/storage/engine') as object),
  })));
}
