import { isAscii, isUtf8 } from 'node:buffer';
import { decode, encodingExists, getDecoder } from 'iconv-lite';
import { InputError, UsageError, describePlace } from '../errors';
import { quote } from '../output/words';
import { LineCounter, prepend, takeHead, type Chunks } from './chunks';
import type { ReadContext } from './options';

/** All patterns here are matched against bytes read as Latin-1. */
const MARKS: [RegExp, string][] = [
  [/^\xef\xbb\xbf/, 'utf-8'],
  [/^\xff\xfe\0\0/, 'utf-32le'],
  [/^\0\0\xfe\xff/, 'utf-32be'],
  [/^\xff\xfe|^(?:[^\0]\0){2}/, 'utf-16le'],
  [/^\xfe\xff|^(?:\0[^\0]){2}/, 'utf-16be'],
];

const NOT_TEXT: [string, string][] = [
  ['PK\x03\x04', 'this is a ZIP archive or an Excel workbook. Unpack it, or save the sheet as CSV.'],
  ['\xd0\xcf\x11\xe0', 'this is an Excel workbook. Save the sheet as CSV.'],
  ['\x1f\x8b', 'this is compressed. Use: gunzip -c FILE | medusa import - --table NAME'],
  ['SQLite format 3\0', 'this is a SQLite database. Name it with --db to query it.'],
  ['%PDF-', 'this is a PDF document, not CSV or JSON.'],
  ['PAR1\x15', 'this is a Parquet file. Convert it to CSV or JSON Lines.'],
];

const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Accented letters and punctuation in UTF-8, which Windows-1252 text does not spell by chance. */
const SURELY_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

const ADVICE = 'Save the file as UTF-8, or name its encoding with --encoding (windows-1252, windows-1251, gbk, sjis…).';

/** Western text has its accents among plain letters; other scripts fill whole words with high bytes. */
function looksWestern(bytes: string): boolean {
  const total = (pattern: RegExp): number => bytes.match(pattern)?.join('').length ?? 0;
  return !/[\x81\x8d\x8f\x90\x9d]/.test(bytes) && total(/[\x80-\xff]{4,}/g) * 4 < total(/[\x80-\xff]+/g);
}

function firstInvalidByte(chunk: Buffer): number {
  const blanked = chunk.toString('latin1').replace(UTF8_CHARACTER, (character) => {
    return isUtf8(Buffer.from(character, 'latin1')) ? ' '.repeat(character.length) : character;
  });
  return blanked.search(/[\x80-\xff]/);
}

/** Chunks that never end inside a UTF-8 character. */
async function* wholeCharacters(chunks: Chunks): Chunks {
  let held: Buffer = Buffer.alloc(0);
  for await (const next of chunks) {
    const chunk = held.length > 0 ? Buffer.concat([held, next]) : next;
    const tail = /[\xc2-\xf4][\x80-\xbf]{0,3}$/.exec(chunk.subarray(-4).toString('latin1'))?.[0].length ?? 0;
    held = chunk.subarray(chunk.length - tail);
    if (tail < chunk.length) yield chunk.subarray(0, chunk.length - tail);
  }
  if (held.length > 0) yield held;
}

/** The first text beyond ASCII settles whether a file is UTF-8 or Windows-1252, and the rest must agree. */
async function* utf8OrWestern(chunks: Chunks, isMarked: boolean, { file, notice }: ReadContext): Chunks {
  const lines = new LineCounter();
  const placeOf = (chunk: Buffer, at: number): { file: string; line: number } => ({
    file,
    line: lines.pass(chunk.subarray(0, at)),
  });
  let encoding = isMarked ? 'utf-8' : undefined;
  for await (const chunk of wholeCharacters(chunks)) {
    if (isAscii(chunk) || (encoding !== 'windows-1252' && isUtf8(chunk))) {
      if (!isAscii(chunk)) encoding = 'utf-8';
      lines.pass(chunk);
      yield chunk;
      continue;
    }
    const bytes = chunk.toString('latin1');
    const at = encoding === 'windows-1252' ? Math.max(0, bytes.search(SURELY_UTF8)) : firstInvalidByte(chunk);
    if (encoding === 'utf-8' || SURELY_UTF8.test(bytes)) {
      const problem = encoding === 'windows-1252' ? 'this is UTF-8, but earlier lines are not' : 'this is not UTF-8';
      throw new InputError(placeOf(chunk, at), `${problem} (byte 0x${chunk.toString('hex', at, at + 1)}). ${ADVICE}`);
    }
    if (encoding === undefined) {
      const place = placeOf(chunk, at);
      if (!looksWestern(bytes)) throw new InputError(place, `this is neither UTF-8 nor Windows-1252. ${ADVICE}`);
      const before = /\w*$/.exec(bytes.slice(Math.max(0, at - 20), at))?.[0] ?? '';
      const word = before + (/^.[^\s,;"]*/s.exec(decode(chunk.subarray(at, at + 20), 'windows-1252'))?.[0] ?? '');
      notice(
        `${describePlace(place)}: not UTF-8, so read as Windows-1252. If ${quote(word)} is wrong, use --encoding.`,
      );
      encoding = 'windows-1252';
      lines.pass(chunk.subarray(at));
    } else lines.pass(chunk);
    yield Buffer.from(decode(chunk, encoding));
  }
}

async function* transcode(chunks: Chunks, encoding: string, { file }: ReadContext): Chunks {
  const decoder = getDecoder(encoding);
  const lines = new LineCounter();
  // Only Unicode's own encodings can hold the replacement character; elsewhere it stands for a byte that was not understood.
  const invalid = /^(?:utf|ucs)/i.test(encoding) ? /\p{Cs}/u : /\ufffd/;
  const checked = (text: string): Buffer => {
    const at = text.search(invalid);
    const bytes = Buffer.from(at < 0 ? text : text.slice(0, at));
    const line = lines.pass(bytes);
    if (at >= 0) throw new InputError({ file, line }, `this is not valid ${encoding}. ${ADVICE}`);
    return bytes;
  };
  let held = '';
  for await (const chunk of chunks) {
    const text = held + decoder.write(chunk);
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield checked(held ? text.slice(0, -1) : text);
  }
  yield checked(held + (decoder.end() ?? ''));
}

/** A file's text as valid UTF-8, without a byte-order mark. */
export async function* toUtf8(source: Chunks, context: ReadContext): Chunks {
  const { file, options } = context;
  if (options.encoding !== undefined && !encodingExists(options.encoding)) {
    throw new UsageError(`--encoding ${quote(options.encoding)} is not known. Try utf-8, utf-16le or windows-1252.`);
  }
  const { head, rest } = await takeHead(source, 4096);
  const start = head.toString('latin1', 0, 16);
  const [, problem] = NOT_TEXT.find(([signature]) => start.startsWith(signature)) ?? [];
  if (problem) throw new InputError({ file }, problem);

  const encoding = options.encoding ?? MARKS.find(([mark]) => mark.test(start))?.[1];
  if (encoding !== undefined && !/^utf-?8$/i.test(encoding)) yield* transcode(prepend(head, rest), encoding, context);
  else {
    const text = prepend(head.subarray(start.startsWith('\xef\xbb\xbf') ? 3 : 0), rest);
    yield* utf8OrWestern(text, encoding !== undefined, context);
  }
}
