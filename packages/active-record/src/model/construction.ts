import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { listNames } from '../errors';

let isLoading = false;

/** Makes a model that a row is about to fill. A flag, as a subclass's constructor need not pass arguments on. */
export function constructForRow<Input, M>(make: (input: Input) => M, input: Input): M {
  isLoading = true;
  try {
    return make(input);
  } finally {
    isLoading = false;
  }
}

/** Answers `true` once, so that models made by this model's `init` count as new. */
export function takeLoadingFlag(): boolean {
  const answer = isLoading;
  isLoading = false;
  return answer;
}

export function readOptions<Options extends { scenario?: string | undefined }>(
  owner: string,
  given: Options | string,
  known: readonly string[],
): Partial<Options> {
  if (typeof given === 'string') return { scenario: given } as Options;
  const stray = isPlainObject(given) ? Object.keys(given).find((name) => !known.includes(name)) : given;
  if (stray === undefined) return given;
  throw new InvalidArgumentError(
    `new ${owner}() takes the options ${listNames(known)}, got ${describeValue(stray)}. ` +
      'Attributes go in setAttributes().',
  );
}
