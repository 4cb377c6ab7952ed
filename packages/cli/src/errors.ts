import { constants } from 'node:os';
import { MedusaError } from '@medusa/core-object';

export interface Place {
  file: string;
  line?: number;
}

export const describePlace = ({ file, line }: Place): string => (line === undefined ? file : `${file}, line ${line}`);

/** A file that cannot be read or stored as it is. */
export class InputError extends MedusaError {
  constructor(place: Place, problem: string, options?: ErrorOptions) {
    super('INVALID_INPUT', `${describePlace(place)}: ${problem}`, options);
  }
}

/** Arguments that do not fit each other, the file or the database. */
export class UsageError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('INVALID_USAGE', message, options);
  }
}

/** The database or the disk refused an import. */
export class ImportError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('IMPORT_FAILED', message, options);
  }
}

export class InterruptedError extends MedusaError {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super('INTERRUPTED', `Interrupted by ${signal}.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

export const messageOf = (error: unknown): string => (error as Error).message;

/** `freeze` stopped, or `freeze --check` found a difference. */
export class FreezeError extends MedusaError {
  constructor(
    code: 'SCHEMA_DRIFT' | 'FREEZE_REFUSED' | 'FREEZE_STATE' | 'FREEZE_FOLDER',
    message: string,
    options?: ErrorOptions,
  ) {
    super(code, message, options);
  }
}

/** `media verify` found an item without its file. */
export class MediaCheckError extends MedusaError {
  constructor(message: string) {
    super('MEDIA_CHECK_FAILED', message);
  }
}
