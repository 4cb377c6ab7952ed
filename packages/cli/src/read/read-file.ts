import { createReadStream, statSync } from 'node:fs';
import { extname, parse } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { InputError, UsageError, messageOf } from '../errors';
import { MAX_TABLES } from '../limits';
import type { Progress } from '../output/progress';
import { list } from '../output/words';
import { Dataset } from '../survey/dataset';
import type { Spool } from '../survey/spool';
import type { Terminal } from '../terminal';
import { prepend, takeHead, type Chunks } from './chunks';
import { readCsv } from './csv';
import { toUtf8 } from './encoding';
import { readJson } from './json';
import { parseJson } from './json-values';
import type { InputFormat, ReadContext, ReadOptions } from './options';

export interface Reading {
  options: ReadOptions;
  terminal: Terminal;
  spool: Spool;
  progress: Progress;
  signal: AbortSignal;
  notice: (message: string) => void;
}

const EXTENSIONS: Record<string, InputFormat> = {
  '.csv': 'csv',
  '.tsv': 'tsv',
  '.tab': 'tsv',
  '.json': 'json',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
};

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file.',
  EISDIR: 'this is a folder. Name the files in it.',
  EACCES: 'you may not read this file.',
};

function findFormat(path: string, head: Buffer): InputFormat {
  const named = EXTENSIONS[extname(path).toLowerCase()];
  if (named && named !== 'json') return named;
  const start = head.toString().trimStart();
  if (!named && !/^(?:\{\s*["}]|\[\s*[{["\d\]])/.test(start)) return 'csv';
  const lineEnd = start.search(/[\r\n]\s*\{/);
  return lineEnd > 0 && start.startsWith('{') && parseJson(start.slice(0, lineEnd)) !== undefined ? 'jsonl' : 'json';
}

async function* bytesOf(stream: Readable, path: string, file: string, { progress, signal }: Reading): Chunks {
  try {
    const size = path === '-' ? 0 : statSync(path).size;
    progress.begin(size ? `Reading ${file}` : `bytes read from ${file}`, size);
    for await (const chunk of addAbortSignal(signal, stream) as Chunks) {
      progress.advance(chunk.length);
      yield chunk;
    }
  } catch (cause) {
    signal.throwIfAborted();
    const problem = FILE_PROBLEMS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause);
    throw new InputError({ file }, problem, { cause });
  }
}

/** Gives each dataset its table: the name of its list in a JSON object, or else of the file. */
function nameTables(datasets: Map<string | undefined, Dataset>, path: string, file: string, wanted?: string): void {
  const members = [...datasets.keys()].filter((member) => member !== undefined);
  if (wanted !== undefined && members.length > 1) {
    throw new UsageError(`--table names one table, but ${file} holds several: ${list(members)}. Leave it out.`);
  }
  const base = wanted ?? (path === '-' ? members[0] : parse(path).name.normalize());
  if (base === undefined) throw new UsageError('Standard input has no name for its table. Give one with --table NAME.');
  for (const [member, dataset] of datasets) {
    dataset.table = dataset.isRemainder ? `${base}_meta` : (wanted ?? member ?? base);
  }
}

/** Reads a file, or standard input for `-`, once and to its end. Its rows wait in the spool. */
export async function readFile(path: string, reading: Reading): Promise<Dataset[]> {
  const { options, terminal, spool, notice } = reading;
  const file = path === '-' ? 'standard input' : path;
  const context: ReadContext = { file, options, notice };
  const datasets = new Map<string | undefined, Dataset>();
  let current: Dataset | undefined;
  const open = (typed: boolean, member?: string): Dataset => {
    let dataset = datasets.get(member);
    if (!dataset) {
      if (datasets.size === MAX_TABLES)
        throw new InputError(context, `there are more than ${MAX_TABLES} tables, which is the limit.`);
      current?.flush();
      datasets.set(member, (current = dataset = new Dataset(file, typed, spool, options)));
    }
    return dataset;
  };

  // `bytesOf` reports a failure, perhaps before it has begun to listen.
  const stream = path === '-' ? terminal.streams.stdin : createReadStream(path).on('error', () => undefined);
  try {
    const { head, rest } = await takeHead(toUtf8(bytesOf(stream, path, file, reading), context), 64 * 1024);
    const format = options.format ?? findFormat(path, head);
    const text = prepend(head, rest);
    if (format === 'csv' || format === 'tsv') await readCsv(text, format === 'tsv', open(false), context);
    else await readJson(text, format === 'jsonl', (member) => open(true, member), context);
  } finally {
    stream.destroy();
  }
  for (const dataset of datasets.values()) dataset.flush();
  nameTables(datasets, path, file, options.table);
  return [...datasets.values()];
}
