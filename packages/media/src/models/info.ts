import { isPlainObject } from '@medusa/core-object';
import type { MediaInfo } from '../presets/pictures';

/** Other programs have written all sorts of text to this column, and none of it is an error. */
export function parseInfo(stored: unknown): MediaInfo {
  if (typeof stored !== 'string') return isPlainObject(stored) ? stored : {};
  try {
    const parsed: unknown = JSON.parse(stored || '{}');
    if (isPlainObject(parsed)) return parsed;
  } catch {
    // Not JSON.
  }
  return { text: stored };
}
