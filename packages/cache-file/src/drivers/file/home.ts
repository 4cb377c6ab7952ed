import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { escapeText } from '../../entries/names';
import type { Address } from '../../entries/store';
import { systemCode, unknownFormat } from '../../errors';
import { fileName, HOME_FOLDER, keyFileOf, subFolders } from './layout';
import type { FileCacheParameters } from './location';
import { readStart, replaceFile } from './small-files';

const FORMAT = '1';
const ATTEMPTS = 20;

/** The folder that holds a cache's files, with its format mark. Nothing is made before the first write. */
export class Home {
  readonly path: string;
  readonly where: string;
  readonly #mark: string;
  #checked = false;

  constructor(
    root: string,
    private readonly parameters: FileCacheParameters,
  ) {
    this.path = join(root, HOME_FOLDER);
    this.where = `at ${root}`;
    this.#mark = join(this.path, 'format');
  }

  /** Refuses another format. False when there is no mark yet. */
  checkFormat(): boolean {
    const format = readStart(this.#mark, 64, 64)?.bytes.toString().trim();
    if (format && format !== FORMAT) {
      this.#checked = false;
      throw unknownFormat(this.where, format);
    }
    return (this.#checked = format === FORMAT);
  }

  folderOf(scope: string, group: string): string {
    return this.path + sep + scope + sep + group;
  }

  fileIn(folder: string, name: string): string {
    return folder + subFolders(name, this.parameters['sub-level'], this.parameters['sub-chars']) + sep + name;
  }

  pathOf({ scope, group, key }: Address): string {
    return this.fileIn(this.folderOf(scope, group), fileName(key));
  }

  /** `pathOf`, for a caller that goes on to open the file. */
  fileOf(address: Address): string {
    if (!this.#checked) this.checkFormat();
    return this.pathOf(address);
  }

  /** Runs `create`, making the folder of `path` if it is missing. A `prune` may take an empty folder away at any time. */
  inFolder<T>(path: string, create: () => T): T {
    for (let attempt = 1; ; attempt++) {
      try {
        if (attempt > 1 || !this.#checked) this.#makeFolder(dirname(path));
        return create();
      } catch (error) {
        if (systemCode(error) !== 'ENOENT' || attempt === ATTEMPTS) throw error;
      }
    }
  }

  makeWritable(path: string): void {
    this.inFolder(path, () => accessSync(dirname(path), constants.W_OK));
  }

  /**
   * Records a key that is too long for the name of its entry. Writers call it before the entry appears and again
   * afterwards, as a removal of the old entry may take the key file in between.
   */
  recordKey(path: string, key: string): void {
    const keyFile = keyFileOf(path);
    if (keyFile && !existsSync(keyFile)) this.inFolder(keyFile, () => replaceFile(keyFile, escapeText(key)));
  }

  #makeFolder(folder: string): void {
    const marked = this.checkFormat();
    mkdirSync(folder, { recursive: true, mode: this.parameters['sub-mode'] });
    if (!marked) replaceFile(this.#mark, `${FORMAT}\n`);
    this.#checked = true;
  }
}
