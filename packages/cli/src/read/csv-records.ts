import { Parser, type CsvError, type Options } from 'csv-parse';
import { InputError } from '../errors';
import { MAX_COLUMNS, MAX_RECORD_BYTES, RECORD_TOO_LARGE } from '../limits';
import type { Chunks } from './chunks';
import type { ReadContext, ReadOptions } from './options';

export type RecordHandler = (cells: string[], line: number) => void;

const QUOTE_ADVICE = 'Write a quote inside a cell as "", or use --no-quotes if the file does not quote its cells.';
const AFTER_QUOTE = `a quoted cell goes on after its closing quote. ${QUOTE_ADVICE}`;

const PROBLEMS: Record<string, string> = {
  CSV_QUOTE_NOT_CLOSED: `a quote is opened and never closed. ${QUOTE_ADVICE}`,
  CSV_INVALID_CLOSING_QUOTE: AFTER_QUOTE,
  CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE: AFTER_QUOTE,
  INVALID_OPENING_QUOTE: `there is a quote in the middle of a cell. ${QUOTE_ADVICE}`,
  CSV_MAX_RECORD_SIZE: `${RECORD_TOO_LARGE} Is a closing quote missing?`,
};

function parserOptions(delimiter: string, { quotes = true, trim = true }: ReadOptions): Options {
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    quote: quotes ? '"' : null,
    trim,
    // This lets `5" disk` through. It is safe only with `trim`, which still refuses text after a closing quote.
    relax_quotes: trim,
    relax_column_count: true,
    max_record_size: MAX_RECORD_BYTES,
    ignore_last_delimiters: MAX_COLUMNS + 1,
  };
}

/** Hands each record over as it is parsed, with the line that it starts on. */
class RecordParser extends Parser {
  private parsedLines = 0;
  private failure: Error | undefined;

  constructor(
    options: Options,
    public line: number,
    private readonly handle: RecordHandler,
  ) {
    super(options);
    // `feed` gets the failure.
    this.on('error', () => undefined);
  }

  override push(cells: string[] | null): boolean {
    if (cells === null || this.failure) return true;
    const { line } = this;
    // The parser's own count takes a quoted CRLF for two lines, but it does tell which records span several.
    if (this.info.lines - this.parsedLines > 1) this.line += cells.join().match(/\r\n?|\n/g)?.length ?? 0;
    this.parsedLines = this.info.lines;
    this.line++;
    try {
      this.handle(cells, line);
    } catch (error) {
      this.failure = error as Error;
    }
    return true;
  }

  /** Parses a chunk; without one, what is left. */
  async feed(file: string, chunk?: Buffer): Promise<void> {
    const cause = await new Promise<Error | null | undefined>((resolve) => {
      if (chunk) this.write(chunk, resolve);
      else this.end(resolve);
    });
    if (this.failure) throw this.failure;
    if (!cause) return;
    throw new InputError({ file, line: this.line }, PROBLEMS[(cause as CsvError).code] ?? cause.message, { cause });
  }
}

/** Parses CSV text that begins on `firstLine` of its file. A blank line is a record of one empty cell. */
export async function parseRecords(
  chunks: Chunks | Buffer[],
  { delimiter, firstLine }: { delimiter: string; firstLine: number },
  { file, options }: ReadContext,
  handle: RecordHandler,
): Promise<void> {
  const parser = new RecordParser(parserOptions(delimiter, options), firstLine, handle);
  for await (const chunk of chunks) await parser.feed(file, chunk);
  await parser.feed(file);
}
