import { Blob } from 'node:buffer';
import type { ValidatedModel } from '../model/validated-model';
import { isEmpty, splitNames, Validator, type Names } from '../validation/validator';
import { checkNumbers } from './text';

type Upload = Blob & { name: string };

/** A plain object is never a file: a JSON body could claim anything. */
const isFile = (value: unknown): value is Upload => value instanceof Blob && typeof (value as Upload).name === 'string';

/** What a browser sends for a file input that was left empty. */
const isBlank = (value: unknown): boolean => isEmpty(value) || (isFile(value) && value.name === '' && value.size === 0);

const lowerCase = (names: Names): string[] => splitNames(names).map((name) => name.toLowerCase());

/** Checks a `File`, as `FormData` gives it, or a list of them. */
export class FileValidator extends Validator {
  /** The allowed extensions. */
  types: Names | undefined;
  /** Checked against the type that the sender claims. `image/*` takes a whole family. */
  mimeTypes: Names | undefined;
  minSize: number | undefined;
  maxSize: number | undefined;
  maxFiles = 1;
  tooLarge = 'The file "{file}" is too large. Its size cannot exceed {limit} bytes.';
  tooSmall = 'The file "{file}" is too small. Its size cannot be smaller than {limit} bytes.';
  wrongType = 'The file "{file}" cannot be uploaded. Only files with these extensions are allowed: {extensions}.';
  wrongMimeType = 'The file "{file}" cannot be uploaded. Only files of these MIME-types are allowed: {mimeTypes}.';
  tooMany = '{attribute} cannot accept more than {limit} files.';

  override checkOptions(): string | undefined {
    return checkNumbers({ minSize: this.minSize, maxSize: this.maxSize, maxFiles: this.maxFiles });
  }

  override isEmpty(value: unknown): boolean {
    return isBlank(value);
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): void {
    const files: unknown[] = [value].flat();
    if (isBlank(value)) return this.fail(model, attribute, '{attribute} cannot be blank.');
    if (!files.every(isFile)) return this.fail(model, attribute, '{attribute} must be a file.');
    if (files.length > this.maxFiles) return this.addError(model, attribute, this.tooMany, { limit: this.maxFiles });
    for (const file of files) {
      for (const [message, params] of this.#problems(file)) {
        this.addError(model, attribute, message, { file: file.name, ...params });
      }
    }
  }

  *#problems({ name, size, type }: Upload): Iterable<[message: string, params: object]> {
    if (this.maxSize !== undefined && size > this.maxSize) yield [this.tooLarge, { limit: this.maxSize }];
    if (this.minSize !== undefined && size < this.minSize) yield [this.tooSmall, { limit: this.minSize }];
    const extensions = this.types === undefined ? undefined : lowerCase(this.types).map((it) => it.replace(/^\./, ''));
    if (extensions?.every((it) => !name.toLowerCase().endsWith(`.${it}`))) {
      yield [this.wrongType, { extensions: extensions.join(', ') }];
    }
    const allowed = this.mimeTypes === undefined ? undefined : lowerCase(this.mimeTypes);
    const claimed = type.split(';')[0]!.trim();
    if (allowed?.every((it) => it !== claimed && it !== `${claimed.split('/')[0]}/*`)) {
      yield [this.wrongMimeType, { mimeTypes: allowed.join(', ') }];
    }
  }
}
