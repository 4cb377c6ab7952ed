import { dirname } from 'node:path';
import { InvalidArgumentError, MedusaError } from '@medusa/core-object';
import { Cache } from '../../cache';
import { FileStore } from './file-store';
import { HEADER_BYTES } from './header';
import { Home } from './home';
import { readLocation, type FileCacheLocation, type FileCacheParameters } from './location';

/** A cache in a folder, which any number of processes may share. The folder is made by the first write. */
export class FileCache extends Cache {
  /** The URI option for how many levels of sub-directories a class has: 0 (the default) to 8. */
  static readonly SubdirectoryLevelParameter = 'sub-level';
  /** The URI option for how many hexadecimal digits name each sub-directory: 1 to 3, by default 2. */
  static readonly SubdirectoryCharactersParameter = 'sub-chars';
  /** The URI option for the octal mode of new folders, before the umask: by default 0777. */
  static readonly SubdirectoryModeParameter = 'sub-mode';

  /** The root folder, as an absolute path. */
  readonly path: string;
  readonly parameters: FileCacheParameters;
  /** Where the data begins in an entry's file. */
  readonly seekOffset: number = HEADER_BYTES;
  readonly #home: Home;

  /** `location` is a path, or a URI such as `file:///var/cache/app?sub-level=2`. */
  constructor(location: FileCacheLocation) {
    const { path, parameters } = readLocation(location);
    const home = new Home(path, parameters);
    super(new FileStore(home));
    this.path = path;
    this.parameters = parameters;
    this.#home = home;
  }

  /** The file that holds, or would hold, an entry. With `initClassPath`, its folder is made too. */
  async targetFile(cacheClass: string, key: string, initClassPath = false): Promise<string> {
    return this.withStore(async () => {
      const path = this.#home.pathOf(this.addressOf(cacheClass, key));
      try {
        if (initClassPath) this.#home.makeWritable(path);
      } catch (cause) {
        if (cause instanceof MedusaError) throw cause;
        throw new InvalidArgumentError(
          `The cache folder ${dirname(path)} cannot be made or written: ${(cause as Error).message}. Choose another root.`,
          { cause },
        );
      }
      return path;
    });
  }
}
