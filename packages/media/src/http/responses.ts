import { MedusaError } from '@medusa/core-object';
import { RequestError } from '../errors';
import type { ErrorJson } from './api-types';

/** The errors that are the client's to know. Any other may name paths or SQL, and stays on the server. */
const STATUSES = new Map([
  ['INVALID_ARGUMENT', 400],
  // What a Phundament column cannot hold.
  ['INVALID_VALUE', 400],
  ['MEDIA_NOT_A_FOLDER', 400],
  ['MEDIA_ITEM_NOT_FOUND', 404],
  ['MEDIA_FOLDER_CYCLE', 409],
  ['MEDIA_FOLDER_NOT_EMPTY', 409],
  ['MEDIA_FOLDER_TOO_DEEP', 409],
  ['MEDIA_REMOVAL_REFUSED', 409],
  ['MEDIA_FILE_TOO_LARGE', 413],
  ['MEDIA_TYPE_NOT_ALLOWED', 415],
  ['MEDIA_PICTURE_DAMAGED', 422],
  ['MEDIA_PICTURE_TOO_LARGE', 422],
]);

/** One answer for all that is not there or not to be seen, so that the two cannot be told apart. */
export const notFound = (): RequestError =>
  new RequestError(404, 'MEDIA_NOT_FOUND', 'There is nothing at this address.');

export const forbidden = (message = 'You are not allowed to do this.'): RequestError =>
  new RequestError(403, 'MEDIA_FORBIDDEN', message);

export function json(body: unknown, status = 200): Response {
  return Response.json(body, { status, headers: { 'cache-control': 'no-store' } });
}

export function failure(status: number, code: string, message: string): Response {
  return json({ error: { code, message } } satisfies ErrorJson, status);
}

/** The answer for an error that the request caused; `undefined` for the server's own. */
export function refusalFor(error: unknown): Response | undefined {
  if (!(error instanceof MedusaError)) return undefined;
  const status = error instanceof RequestError ? error.status : STATUSES.get(error.code);
  return status === undefined ? undefined : failure(status, error.code, error.message);
}
