import type { ByteRange } from '../disks/disk';
import { SVG_TYPE, UNKNOWN_TYPE } from '../ingest/sniff';
import { encodeSegment } from './urls';

export interface FileToSend {
  name: string;
  mimeType: string | null;
  attachment: boolean;
  etag: string;
  cacheControl: string;
  /** Not called when the client's copy is current. */
  open(): Promise<{ size: number; read(range?: ByteRange): Promise<ReadableStream<Uint8Array> | Uint8Array> }>;
}

/** Types that a browser shows without running anything on this origin. All others are downloads. */
const SHOWN =
  /^(?:image\/(?:p?jpeg|a?png|gif|webp|avif|bmp|x-icon)|(?:audio|video)\/[\w.-]+|application\/pdf|text\/plain)$/;
const NEVER_NAMED = /html|[/+]xml$|xsl|script|css|^multipart\//;
const SANDBOX = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function contentHeaders({ name, mimeType, attachment }: FileToSend): Record<string, string> {
  // Rows that another program wrote may hold anything.
  const stored = mimeType?.split(';', 1)[0]?.trim().toLowerCase() ?? '';
  const isNamed = stored === SVG_TYPE || (/^[\w.+-]+\/[\w.+-]+$/.test(stored) && !NEVER_NAMED.test(stored));
  const type = isNamed ? stored : UNKNOWN_TYPE;
  const isShown = SHOWN.test(type);
  const plainName = name.replace(/[^ -~]|["%\\]/gu, '_');
  const names = `filename="${plainName}"${plainName === name ? '' : `; filename*=UTF-8''${encodeSegment(name)}`}`;
  return {
    'content-type': type === 'text/plain' ? 'text/plain; charset=utf-8' : type,
    'content-disposition': `${isShown && !attachment ? 'inline' : 'attachment'}; ${names}`,
    ...(isShown ? {} : { 'content-security-policy': SANDBOX }),
  };
}

export function isCurrent(request: Request, etag: string): boolean {
  const tags = request.headers.get('if-none-match')?.split(',') ?? [];
  return tags.some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim()));
}

/** Several ranges, and ones that cannot be read, get the whole file, as HTTP allows. */
function wantedRange(request: Request, etag: string, size: number): ByteRange | 'unsatisfiable' | undefined {
  if (request.method !== 'GET' || (request.headers.get('if-range') ?? etag) !== etag) return undefined;
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(request.headers.get('range') ?? '') ?? [];
  if (!(first || last) || (first && last && Number(first) > Number(last))) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last), size - 1) : size - 1;
  return start > end ? 'unsatisfiable' : { start, end };
}

export async function sendFile(request: Request, file: FileToSend): Promise<Response> {
  const caching = { etag: file.etag, 'cache-control': file.cacheControl };
  if (isCurrent(request, file.etag)) return new Response(null, { status: 304, headers: caching });
  const content = await file.open();
  const range = wantedRange(request, file.etag, content.size);
  if (range === 'unsatisfiable') {
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${content.size}` } });
  }
  const headers = {
    ...caching,
    ...contentHeaders(file),
    'accept-ranges': 'bytes',
    'content-length': String(range ? range.end - range.start + 1 : content.size),
    ...(range ? { 'content-range': `bytes ${range.start}-${range.end}/${content.size}` } : {}),
  };
  const body = request.method === 'HEAD' ? null : await content.read(range);
  return new Response(body, { status: range ? 206 : 200, headers });
}
