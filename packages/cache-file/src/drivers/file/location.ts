import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeValue, InvalidArgumentError, isPlainObject, ParameterType } from '@medusa/core-object';
import { readParameters, schemeOf, splitQuery } from '../uri';

export interface FileCacheParameters {
  readonly 'sub-level': number;
  readonly 'sub-chars': number;
  readonly 'sub-mode': number;
}

/** A path, a `file:` URI, or the path and the URI's options as an object. */
export type FileCacheLocation = string | URL | ({ path: string } & Partial<FileCacheParameters>);

const PARAMETERS = {
  'sub-level': { type: ParameterType.Integer, min: 0, max: 8, default: 0 },
  'sub-chars': { type: ParameterType.Integer, min: 1, max: 3, default: 2 },
  'sub-mode': { type: ParameterType.Integer, radix: 8, min: 0o700, max: 0o777, default: 0o777 },
} as const;

function refuse(given: unknown, options?: ErrorOptions): never {
  throw new InvalidArgumentError(
    `A file cache needs a path, or a URI such as file:///var/cache/app?sub-level=2, got ${describeValue(given)}.`,
    options,
  );
}

function pathInUri(uri: string): string {
  const rest = uri.slice('file:'.length);
  if (rest.includes('#') || rest === '//') refuse(uri);
  try {
    // The URL standard would read file:./cache as /cache.
    return rest.startsWith('/') ? fileURLToPath(uri) : decodeURIComponent(rest);
  } catch (cause) {
    refuse(uri, { cause });
  }
}

function split(location: unknown): [unknown, object] {
  if (isPlainObject(location)) {
    const { path, ...parameters } = location;
    return [path, parameters];
  }
  const text = location instanceof URL ? location.href : location;
  if (typeof text !== 'string') refuse(location);
  if (schemeOf(text) !== 'file') return /^[a-z][a-z0-9+.-]+:\/\//i.test(text) ? refuse(text) : [text, {}];
  const [uri, query] = splitQuery(text);
  return [pathInUri(uri), query];
}

export function readLocation(location: FileCacheLocation): { path: string; parameters: FileCacheParameters } {
  const [path, given] = split(location);
  if (typeof path !== 'string' || path === '' || path.includes('\0')) refuse(path);
  return { path: resolve(path), parameters: Object.freeze(readParameters(PARAMETERS, given)) };
}
