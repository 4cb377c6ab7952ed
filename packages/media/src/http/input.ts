import { buffer } from 'node:stream/consumers';
import { describeValue, isPlainObject } from '@medusa/core-object';
import { reasonOf, RequestError } from '../errors';
import { MAX_JSON_BYTES } from '../limits';

export const badRequest = (message: string): RequestError => new RequestError(400, 'MEDIA_BAD_REQUEST', message);

/** The request's bytes. Throws `tooLarge` as soon as they are announced or seen to pass `limit`. */
export async function* bodyOf(request: Request, limit: number, tooLarge: Error): AsyncIterable<Uint8Array> {
  if (Number(request.headers.get('content-length')) > limit) throw tooLarge;
  let size = 0;
  try {
    for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > limit) break;
      yield chunk;
    }
  } catch (error) {
    throw badRequest(`The request was cut off: ${reasonOf(error)}.`);
  }
  if (size > limit) throw tooLarge;
}

export async function readJson(request: Request, known: readonly string[]): Promise<Record<string, unknown>> {
  if (!/^application\/json\b/i.test(request.headers.get('content-type') ?? '')) {
    throw new RequestError(415, 'MEDIA_BAD_REQUEST', 'Send the body as application/json.');
  }
  const tooLarge = new RequestError(413, 'MEDIA_BAD_REQUEST', `A JSON body may have at most ${MAX_JSON_BYTES} bytes.`);
  const bytes = await buffer(bodyOf(request, MAX_JSON_BYTES, tooLarge));
  let value: unknown;
  try {
    value = JSON.parse(bytes.toString());
  } catch (error) {
    throw badRequest(`The body is not JSON: ${reasonOf(error)}.`);
  }
  if (!isPlainObject(value)) throw badRequest(`The body must be a JSON object, got ${describeValue(value)}.`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw badRequest(`The body takes ${known.join(', ')}, got ${describeValue(unknown)}.`);
  return value;
}

/** A positive whole number from a query string or JSON; `null` when it is absent. */
export function readNumber(name: string, value: unknown, max = Number.MAX_SAFE_INTEGER): number | null {
  if (value == null || value === '') return null;
  const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 1 && number <= max) return number;
  const upTo = max === Number.MAX_SAFE_INTEGER ? 'above 0' : `from 1 to ${max}`;
  throw badRequest(`"${name}" must be a whole number ${upTo}, got ${describeValue(value)}.`);
}
