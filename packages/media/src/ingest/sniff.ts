export const UNKNOWN_TYPE = 'application/octet-stream';
export const SVG_TYPE = 'image/svg+xml';

/** How much of a file's start `sniff` wants. */
export const HEAD_BYTES = 16 * 1024;

const HTML_START = /^<(?:html|head|body|script|iframe|h1|div|font|table|a|style|title|b|br|p|meta|img)[\s/>]/i;
// eslint-disable-next-line no-control-regex -- these are what tells bytes from text
const BINARY = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;

function decode(head: Buffer): string {
  const mark = head.subarray(0, 2).toString('hex');
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(head);
}

/** The text from its first element on, past any declaration, comments and doctype. */
function skipProlog(text: string): string {
  for (let rest = text.trimStart(); ;) {
    const hasSubset = /^<!doctype[^>[]*\[/i.test(rest);
    const closer = rest.startsWith('<!--') ? /-->/ : hasSubset ? /\]\s*>/ : /^<[?!]/.test(rest) ? />/ : undefined;
    const end = closer?.exec(rest);
    if (!end) return rest;
    rest = rest.slice(end.index + end[0].length).trimStart();
  }
}

function textType(head: Buffer): string | undefined {
  const text = decode(head);
  if (text === '' || BINARY.test(text)) return undefined;
  const markup = skipProlog(text);
  if (/^<(?:\w+:)?svg[\s/>]/.test(markup)) return SVG_TYPE;
  if (/^\s*<!doctype\s+html/i.test(text) || HTML_START.test(markup)) return 'text/html';
  return text.startsWith('<?xml') ? 'application/xml' : 'text/plain';
}

/** A file's MIME type, from its bytes alone. */
export async function sniff(path: string, head: Buffer): Promise<string> {
  const { fileTypeFromFile } = await import('file-type');
  const signed = await fileTypeFromFile(path).then(
    (found) => found?.mime.split(';', 1)[0],
    (error: unknown) => {
      // A failing disk is an error. A container too damaged to walk only has no type.
      if ((error as { syscall?: string }).syscall) throw error;
      return undefined;
    },
  );
  const text = textType(head);
  if (signed === undefined || signed === 'application/xml') return text ?? signed ?? UNKNOWN_TYPE;
  // Short signatures also begin plain text ("BMW…", "MZ…", a UTF-16 mark), which no such file ever is.
  const isBinaryOnly = /^(?:image|audio|video)\/|^application\/x-(?:msdownload|shockwave-flash)$/.test(signed);
  return text !== undefined && isBinaryOnly ? text : signed;
}

/** `allowed` holds exact types, and families such as `image/*`. */
export function isAllowedType(mimeType: string, allowed: readonly string[]): boolean {
  return allowed.some(
    (entry) =>
      entry === mimeType || entry === '*/*' || (entry.endsWith('/*') && mimeType.startsWith(entry.slice(0, -1))),
  );
}
