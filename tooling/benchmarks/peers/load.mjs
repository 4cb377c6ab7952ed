import { createRequire } from 'node:module';

/** Loads a peer from this folder's own install. */
export const loadPeer = createRequire(import.meta.url);
