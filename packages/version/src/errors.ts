import { describeValue, MedusaError } from '@medusa/core-object';

export class InvalidVersionError extends MedusaError {
  /** @param reason Ends the sentence, and says what is valid. */
  constructor(received: unknown, reason: string, options?: ErrorOptions) {
    super('INVALID_VERSION', `Cannot make a version from ${describeValue(received)}: ${reason}.`, options);
  }
}

export class InvalidRangeError extends MedusaError {
  constructor(received: unknown, reason: string, options?: ErrorOptions) {
    const example = 'A range looks like ">=1.2 <2 || ^3.1".';
    super('INVALID_RANGE', `Cannot read the range ${describeValue(received)}: ${reason}. ${example}`, options);
  }
}
