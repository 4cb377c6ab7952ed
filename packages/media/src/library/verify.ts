import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { toKey, type DiskEntry } from '../disks/disk';
import { codeOf } from '../errors';
import { FORMAT_FILE } from '../schema/layout';
import { md5Of, retire } from './contents';
import type { Context } from './context';
import { checkWritable } from './input';
import { exclusively, select } from './sql';
import { TYPE_FOLDER } from './tree';

export interface VerifyOptions {
  /** Reads every file and compares its MD5. Without this, only sizes are compared. */
  deep?: boolean;
  /** Deletes the left-over files that this library wrote itself. Others are only listed. */
  clean?: boolean;
  /** `clean` spares files younger than this many seconds, since they may be uploads under way. The default is a day. */
  olderThan?: number;
}

export interface VerifyReport {
  /** No item is missing or damaged. Left-over files only take up room. */
  ok: boolean;
  /** How many file items were checked. */
  checked: number;
  /** Items whose file is not there. */
  missing: FaultyItem[];
  /** Items whose file is not what was stored. */
  damaged: FaultyItem[];
  /** Files under the root that no item names. */
  leftOver: string[];
  /** What `clean` deleted. */
  removed: string[];
}

export interface FaultyItem {
  id: number;
  title: string;
  path: string | null;
}

type FileRow = FaultyItem & { size: number | null; md5: string | null };

const DAY_SECONDS = 24 * 60 * 60;
const FILE_ROWS = `select id, title, "path", "size", md5 from p3_media where "type" <> ${TYPE_FOLDER}`;

async function* fileRows({ storage }: Context): AsyncIterable<FileRow> {
  for (let after = -1; ;) {
    const rows = await select<FileRow>(storage, `${FILE_ROWS} and id > ? order by id limit 1000`, [after]);
    if (rows.length === 0) return;
    yield* rows;
    after = rows.at(-1)!.id;
  }
}

function keyOf({ path }: FileRow): string | undefined {
  try {
    return toKey(path ?? '');
  } catch {
    return undefined;
  }
}

async function faultOf(context: Context, row: FileRow, listed: Map<string, DiskEntry>, deep: boolean) {
  const key = keyOf(row);
  // A file that was added since the listing is asked for by name.
  const size = key && (listed.get(key)?.size ?? (await context.disk.size(key)));
  if (!key || size === undefined) return 'missing';
  if (row.size !== null && Number(row.size) !== size) return 'damaged';
  try {
    return deep && row.md5 && (await md5Of(context, key)) !== row.md5.toLowerCase() ? 'damaged' : undefined;
  } catch (error) {
    if (codeOf(error) === 'MEDIA_FILE_MISSING') return 'missing';
    throw error;
  }
}

/** Another process may have removed or replaced the item since it was read. */
async function isUnchanged({ storage }: Context, { id, path }: FileRow): Promise<boolean> {
  return (await select<FileRow>(storage, `${FILE_ROWS} and id = ?`, [id]))[0]?.path === path;
}

export async function verify(context: Context, options: VerifyOptions): Promise<VerifyReport> {
  const { storage, disk, layout, sweeper } = context;
  const { deep = false, clean = false, olderThan = DAY_SECONDS } = options;
  if (typeof olderThan !== 'number' || !(olderThan >= 0)) {
    throw new InvalidArgumentError(`olderThan must be a number of seconds, got ${describeValue(olderThan)}.`);
  }
  if (clean) checkWritable(context);
  if (clean && storage.currentTransaction) {
    throw new InvalidArgumentError('verify() cannot clean inside a transaction, since a rollback brings no file back.');
  }
  await sweeper.settled();
  const listed = new Map<string, DiskEntry>();
  for await (const entry of disk.list()) listed.set(entry.key, entry);
  const named = new Set<string | undefined>([FORMAT_FILE]);
  const report: VerifyReport = { ok: true, checked: 0, missing: [], damaged: [], leftOver: [], removed: [] };

  for await (const row of fileRows(context)) {
    report.checked++;
    named.add(keyOf(row));
    const fault = await faultOf(context, row, listed, deep);
    if (!fault || !(await isUnchanged(context, row))) continue;
    report[fault].push({ id: row.id, title: row.title, path: row.path });
    report.ok = false;
  }

  for (const key of [...listed.keys()].filter((each) => !named.has(each)).sort()) {
    const isOld = olderThan === 0 || listed.get(key)!.modified.getTime() <= Date.now() - olderThan * 1000;
    if (!clean || !isOld || !layout.owns(key)) {
      report.leftOver.push(key);
      continue;
    }
    // Committed first, so that no new item comes to share the file, even if the connection is lost in the next step.
    await exclusively(storage, () => retire(context, key));
    // Under the lock, so that an upload which is about to name the file finds it gone, and fails.
    await exclusively(storage, async () => {
      if (!(await retire(context, key))) return;
      await disk.remove(key);
      report.removed.push(key);
    });
  }
  return report;
}
