import type { ErrorJson, ItemJson, LibraryJson, PageJson } from '../src/http/api-types';

export const base = document.body.dataset.base ?? '';

const UNREACHABLE = 'The server could not be reached. Check your connection and try again.';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

type Query = Record<string, string | number | boolean | null | undefined>;

export function queryString(query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== '');
  return given.length === 0 ? '' : `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

function readAnswer<T>(status: number, text: string): T {
  let body: unknown;
  try {
    body = text === '' ? undefined : JSON.parse(text);
  } catch {
    // A proxy's error page, or a sign-in page.
    throw new Error(`The server sent something unexpected (status ${status}). Reload the page and try again.`);
  }
  if (status >= 400)
    throw new Error((body as Partial<ErrorJson> | undefined)?.error?.message ?? `The server answered ${status}.`);
  return body as T;
}

async function send<T>(method: string, path: string, body?: object): Promise<T> {
  const content = body && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`${base}/api/${path}`, { method, ...content }).catch(() => {
    throw new Error(UNREACHABLE);
  });
  return readAnswer(response.status, await response.text());
}

export const api = {
  library: () => send<LibraryJson>('GET', 'library'),
  items: (query: Query) => send<PageJson>('GET', `items${queryString(query)}`),
  createFolder: (title: string, parent: number | null) => send<ItemJson>('POST', 'folders', { title, parent }),
  update: (id: number, changes: { title?: string; parent?: number | null }) =>
    send<ItemJson>('PATCH', `items/${id}`, changes),
  remove: (id: number) => send<void>('DELETE', `items/${id}?recursive=true`),

  /** XMLHttpRequest, because fetch does not report an upload's progress. */
  upload(
    file: File,
    folder: number | null,
    signal: AbortSignal,
    onProgress: (share: number) => void,
  ): Promise<ItemJson> {
    const form = new FormData();
    form.append('file', file);
    const request = new XMLHttpRequest();
    // Browsers rewrite quotes in a form's file name, so the name travels in the query too.
    request.open('POST', `${base}/api/items${queryString({ folder, name: file.name })}`);
    request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
    signal.addEventListener('abort', () => request.abort());
    return new Promise<void>((resolve, reject) => {
      request.onload = () => resolve();
      request.onerror = () => reject(new Error(UNREACHABLE));
      request.onabort = () => reject(new Error('Cancelled.'));
      request.send(form);
    }).then(() => readAnswer(request.status, request.responseText));
  },
};
