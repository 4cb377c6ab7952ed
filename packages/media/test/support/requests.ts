export const ORIGIN = 'http://localhost';

/** Calls a library's handler directly. `json` becomes the body. */
export function send(library, path, { json, ...init } = {}) {
  const body =
    json === undefined
      ? {}
      : { body: JSON.stringify(json), headers: { 'content-type': 'application/json', ...init.headers } };
  return library.handler(new Request(new URL(path, ORIGIN), { duplex: 'half', ...init, ...body }));
}

export async function api(library, method, path, json?) {
  const response = await send(library, `/media/api/${path}`, { method, json });
  return { status: response.status, body: response.status === 204 ? undefined : await response.json() };
}

export function form(content, name = 'file.bin') {
  const body = new FormData();
  body.append('file', new Blob([content]), name);
  return body;
}

export const MULTIPART = {
  type: 'multipart/form-data; boundary=cut',
  start: '--cut\r\ncontent-disposition: form-data; name="file"; filename="a.txt"\r\n\r\n',
  end: '\r\n--cut--\r\n',
};

export const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());

/** All that a client can observe of an answer. */
export const observe = async (response) => [response.status, [...response.headers], await response.text()];
