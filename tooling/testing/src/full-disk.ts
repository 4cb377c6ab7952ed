import { spawnSync } from 'node:child_process';
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './folders';

export interface SmallDisk {
  path: string;
  /** Takes up all the space that is left, with a file named `filler`. */
  fill(): void;
  /** Undoes `fill`. */
  free(): void;
}

function mountDisk(bytes: number): SmallDisk & { unmount(): void } {
  const folder = temporaryFolder();
  const mounted = spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${bytes}`, 'tmpfs', folder.path], {
    encoding: 'utf8',
  });
  if (mounted.status !== 0) {
    folder.remove();
    throw new Error(`a tmpfs cannot be mounted (${mounted.error?.message ?? mounted.stderr.trim()})`);
  }
  const filler = join(folder.path, 'filler');
  return {
    path: folder.path,
    fill() {
      try {
        appendFileSync(filler, Buffer.alloc(bytes + 65_536));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      }
    },
    free: () => rmSync(filler, { force: true }),
    unmount() {
      spawnSync('umount', ['--lazy', folder.path]);
      folder.remove();
    },
  };
}

/**
 * A suite that needs a disk it can really fill. Its `mount` makes one, which lasts until the suite ends. Mounting takes
 * root on Linux: elsewhere the suite is skipped aloud, or fails when `CI` is `true`.
 */
export function describeWithSmallDisk(title: string, suite: (mount: (bytes: number) => SmallDisk) => void): void {
  const body = (): void => {
    const disks: { unmount(): void }[] = [];
    suite((bytes) => {
      const disk = mountDisk(bytes);
      disks.push(disk);
      return disk;
    });
    afterAll(() => disks.forEach((disk) => disk.unmount()));
  };
  try {
    mountDisk(4096).unmount();
  } catch (error) {
    const problem = `${(error as Error).message}; run the tests as root on Linux`;
    if (process.env.CI === 'true') return test(title, () => Promise.reject(new Error(`CI skips no suite: ${problem}`)));
    process.stderr.write(`SKIPPED "${title}": ${problem}\n`);
    return describe.skip(title, body);
  }
  describe(title, body);
}
