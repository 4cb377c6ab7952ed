import { MedusaError } from '@medusa/core-object';

export type StorageFieldErrorCode =
  | 'REFERENCE_NOT_SET'
  | 'REFERENCE_NOT_FOUND'
  | 'OUTSIDE_CONDITIONAL'
  | 'AMBIGUOUS_ROW'
  | 'SETTINGS_FORMAT'
  | 'SETTINGS_NOT_PREPARED'
  | 'SETTING_DAMAGED';

export class StorageFieldError extends MedusaError {
  declare readonly code: StorageFieldErrorCode;

  constructor(code: StorageFieldErrorCode, message: string, options?: ErrorOptions) {
    super(code, message, options);
  }
}

export function ambiguousRow(table: string, what: string): StorageFieldError {
  return new StorageFieldError(
    'AMBIGUOUS_ROW',
    `More than one row of ${JSON.stringify(table)} matches ${what}. Narrow the conditional, or remove the extra rows.`,
  );
}

export function outsideConditional(table: string): StorageFieldError {
  return new StorageFieldError(
    'OUTSIDE_CONDITIONAL',
    `This write would leave a row of ${JSON.stringify(table)} outside the conditional, so nothing was written. ` +
      'Give values, and an initial set, that meet the conditional.',
  );
}
