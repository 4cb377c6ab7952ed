import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy, type BusboyInstance } from '@fastify/busboy';
import { FileTooLargeError, reasonOf, RequestError } from '../errors';
import { MAX_FORM_OVERHEAD } from '../limits';
import { badRequest, bodyOf } from './input';

export interface Upload {
  name: string | undefined;
  /** Ends only once the whole request has arrived and is well formed, so a cut-off upload is never taken for a file. */
  content: AsyncIterable<Uint8Array>;
}

const QUERY_ONLY = ['folder', 'title', 'name'];

function createParser(request: Request): BusboyInstance {
  const type = request.headers.get('content-type') ?? '';
  if (!/^multipart\/form-data\b/i.test(type)) {
    throw new RequestError(415, 'MEDIA_BAD_REQUEST', 'Send the file as multipart/form-data.');
  }
  try {
    // The name is only ever shown, so it stays as it was sent.
    return new Busboy({ headers: { 'content-type': type }, preservePath: true, limits: { fieldSize: 1024 } });
  } catch (error) {
    throw badRequest(`The upload cannot be read: ${reasonOf(error)}.`);
  }
}

/** Streams the one file of a multipart request to `use`. */
export async function withUpload<T>(
  request: Request,
  maxBytes: number,
  use: (upload: Upload) => Promise<T>,
): Promise<T> {
  const parser = createParser(request);
  const body = Readable.from(bodyOf(request, maxBytes + MAX_FORM_OVERHEAD, new FileTooLargeError(maxBytes)));
  let file: Readable | undefined;
  let failure: Error | undefined;
  const arrived = new Promise<string | undefined>((resolve) => {
    parser.on('file', (_field, stream, name) => {
      stream.on('error', () => undefined);
      if (file) parser.destroy(badRequest('Send one file in each request.'));
      file ??= stream;
      resolve(name);
    });
  });
  parser.on('field', (field) => {
    if (QUERY_ONLY.includes(field)) parser.destroy(badRequest(`Put "${field}" in the query string, not in the form.`));
  });
  const parsed = pipeline(body, parser).catch((error: unknown) => {
    const isOurs = error instanceof RequestError || error instanceof FileTooLargeError;
    failure = isOurs ? error : badRequest(`The upload is cut off or malformed: ${reasonOf(error)}.`);
    file?.destroy(failure);
  });
  // A second closing boundary makes the parser finish early, and the pipeline would wait for the body for ever.
  parser.once('finish', () => body.resume());

  async function* content(stream: Readable): AsyncIterable<Uint8Array> {
    try {
      yield* stream as AsyncIterable<Uint8Array>;
    } catch (error) {
      throw failure ?? badRequest(`The upload is cut off or malformed: ${reasonOf(error)}.`);
    }
    await parsed;
    if (failure) throw failure;
  }

  try {
    const name = await Promise.race([arrived, parsed]);
    if (!file) throw failure ?? badRequest('The upload holds no file.');
    return await use({ name: name || undefined, content: content(file) });
  } finally {
    parser.destroy();
  }
}
