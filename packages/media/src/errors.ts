import { describeValue, MedusaError } from '@medusa/core-object';

export class FileTooLargeError extends MedusaError {
  constructor(readonly maxBytes: number) {
    super('MEDIA_FILE_TOO_LARGE', `The file is larger than the limit of ${maxBytes} bytes (maxBytes).`);
  }
}

export class TypeNotAllowedError extends MedusaError {
  constructor(
    readonly mimeType: string,
    allowedTypes: readonly string[],
  ) {
    super(
      'MEDIA_TYPE_NOT_ALLOWED',
      `The file's content is ${mimeType}, which is not allowed. Allowed types: ${allowedTypes.join(', ') || 'none'}.`,
    );
  }
}

/** The file, stream or upload that was to be added failed before its end. */
export class SourceError extends MedusaError {
  constructor(source: string, cause: unknown) {
    super('MEDIA_SOURCE_FAILED', `Could not read ${source}: ${reasonOf(cause)}. Nothing was stored.`, { cause });
  }
}

export class UnknownPresetError extends MedusaError {
  constructor(received: unknown, known: readonly string[]) {
    super(
      'MEDIA_UNKNOWN_PRESET',
      `There is no preset ${describeValue(received)}. The library's presets are: ${known.join(', ') || 'none'}.`,
    );
  }
}

/** A picture is damaged, or past a limit. The original can still be downloaded. */
export class PictureError extends MedusaError {
  constructor(code: 'MEDIA_PICTURE_DAMAGED' | 'MEDIA_PICTURE_TOO_LARGE', message: string, options?: ErrorOptions) {
    super(code, message, options);
  }
}

export class ItemNotFoundError extends MedusaError {
  constructor(id: unknown) {
    super('MEDIA_ITEM_NOT_FOUND', `There is no media item with the id ${describeValue(id)}. It may have been removed.`);
  }
}

export class RemovalRefusedError extends MedusaError {
  constructor(title: string) {
    super('MEDIA_REMOVAL_REFUSED', `An onBeforeDelete handler kept ${describeValue(title)}. Nothing was removed.`);
  }
}

/** A change that would break the folder tree. */
export class FolderError extends MedusaError {
  constructor(
    code: 'MEDIA_NOT_A_FOLDER' | 'MEDIA_FOLDER_CYCLE' | 'MEDIA_FOLDER_NOT_EMPTY' | 'MEDIA_FOLDER_TOO_DEEP',
    message: string,
  ) {
    super(code, message);
  }
}

/** The folder or bucket failed, or does not hold a file that it should. */
export class DiskError extends MedusaError {
  constructor(
    code: 'MEDIA_DISK_FAILED' | 'MEDIA_FILE_MISSING' | 'MEDIA_UNSAFE_PATH',
    message: string,
    options?: ErrorOptions,
  ) {
    super(code, message, options);
  }
}

/** The tables or the folder are not in a format that this release reads. Nothing was changed. */
export class MediaFormatError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('MEDIA_FORMAT', message, options);
  }
}

export class LibraryNotOpenError extends MedusaError {
  constructor(purpose: string) {
    super('MEDIA_LIBRARY_NOT_OPEN', `${purpose} needs a media library. Call openMediaLibrary() on its storage first.`);
  }
}

/** A request that the handler refuses. It becomes the response, and never reaches the application. */
export class RequestError extends MedusaError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(code, message, options);
  }
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}

/** The first line of what went wrong, to stand inside a sentence. */
export function reasonOf(error: unknown): string {
  const { message, code } = (error ?? {}) as { message?: unknown; code?: unknown };
  const reason = [message, code].find((text): text is string => typeof text === 'string' && text !== '');
  return (reason ?? describeValue(error)).split('\n', 1).join('').replace(/\.$/, '');
}
