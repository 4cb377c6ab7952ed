import { MedusaError } from '@medusa/core-object';

/** For each attribute, its messages. */
export type Errors = Record<string, string[]>;

export const listNames = (names: Iterable<string>): string =>
  Array.from(names, (name) => JSON.stringify(name)).join(', ') || 'none';

/** What `saveOrFail()` throws when a rule fails. */
export class ValidationError extends MedusaError {
  constructor(
    owner: string,
    readonly errors: Errors,
  ) {
    super('VALIDATION_FAILED', `This ${owner} is not valid: ${Object.values(errors).flat().join(' ')}`);
  }
}

/** What `saveOrFail()` throws when a hook says no and gives no message. */
export class SaveRefusedError extends MedusaError {
  constructor(owner: string) {
    super('SAVE_REFUSED', `This ${owner} was not saved, because beforeValidate() or beforeSave() said no.`);
  }
}

/** The call needs a new record and got a stored one, or the reverse. */
export class RecordStateError extends MedusaError {
  constructor(message: string) {
    super('RECORD_STATE', message);
  }
}
