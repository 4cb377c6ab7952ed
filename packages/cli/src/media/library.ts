import { openCache } from '@medusa/cache-file';
import { openMediaLibrary, type MediaLibrary, type MediaLibraryOptions } from '@medusa/media';
import { withDatabase, type DatabaseOptions } from '../database';
import { messageOf } from '../errors';
import type { Terminal } from '../terminal';

export interface LibraryOptions extends DatabaseOptions {
  root?: string;
  cache?: string;
  maxBytes?: number;
  allow?: string[];
}

export const DEFAULT_ROOT = 'medusa-media';

/** Opens the library that the user named, for as long as `work` takes. */
export function withLibrary<T>(
  options: LibraryOptions,
  terminal: Terminal,
  settings: Partial<MediaLibraryOptions>,
  work: (library: MediaLibrary) => Promise<T>,
): Promise<T> {
  return withDatabase(options, terminal, { readOnly: settings.readOnly ?? false }, async (storage) => {
    // After the database, where a cache may live.
    const cache = await openCache(options.cache ?? 'memory:');
    try {
      const library = await openMediaLibrary({
        storage,
        cache,
        root: options.root ?? (terminal.env.MEDUSA_MEDIA || DEFAULT_ROOT),
        maxBytes: options.maxBytes,
        allowedTypes: options.allow,
        onError: (error) => terminal.error(messageOf(error)),
        ...settings,
      });
      return await work(library).finally(() => library.close());
    } finally {
      await cache.close();
    }
  });
}
