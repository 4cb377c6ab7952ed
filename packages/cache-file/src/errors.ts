import { MedusaError } from '@medusa/core-object';

export type CacheErrorCode =
  | 'CACHE_FAILED'
  | 'CACHE_CLOSED'
  | 'CACHE_ENTRY_DAMAGED'
  | 'CACHE_ENTRY_TOO_LARGE'
  | 'CACHE_NOT_A_VALUE'
  | 'CACHE_FORMAT';

export class CacheError extends MedusaError {
  declare readonly code: CacheErrorCode;

  constructor(code: CacheErrorCode, message: string, options?: ErrorOptions) {
    super(code, message, options);
  }
}

export const systemCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

const NO_ACCESS = 'Give this user access to the folder, or choose another.';
const NO_SPACE = 'Free some space, for example with prune({ maxBytes }).';
const ADVICE: Record<string, string> = {
  EACCES: NO_ACCESS,
  EPERM: NO_ACCESS,
  ENOSPC: NO_SPACE,
  EDQUOT: NO_SPACE,
  EROFS: 'Choose a folder on a writable disk.',
  ENOTDIR: 'A file stands where the cache needs a folder: move it, or choose another root.',
  ECONNREFUSED: 'Check that the server is running, and its address.',
};

/** Wraps what the system or a server reported. Medusa's own errors already say what happened, and pass through. */
export function failure(cause: unknown, where: string): MedusaError {
  if (cause instanceof MedusaError) return cause;
  const code = systemCode(cause) ?? '';
  const reason = ((cause as Error | undefined)?.message || code || String(cause)).replace(/\.$/, '');
  return new CacheError('CACHE_FAILED', `The cache ${where} failed: ${reason}. ${ADVICE[code] ?? ''}`.trim(), {
    cause,
  });
}

export function tooLarge(bytes: number, limit: number, advice: string): CacheError {
  return new CacheError(
    'CACHE_ENTRY_TOO_LARGE',
    `A cache entry of ${bytes} bytes or more is past the limit of ${limit} bytes. ${advice}`,
  );
}

export function damaged(where: string): CacheError {
  return new CacheError(
    'CACHE_ENTRY_DAMAGED',
    `The cache entry ${where} does not match its checksum. Discard what was read from it, and write it again.`,
  );
}

export function unknownFormat(where: string, found: string): CacheError {
  return new CacheError(
    'CACHE_FORMAT',
    `The cache ${where} is in format ${JSON.stringify(found.slice(0, 40))}, and this release reads format 1. ` +
      'It was left untouched: upgrade @medusa/cache-file, or choose another place for the cache.',
  );
}
