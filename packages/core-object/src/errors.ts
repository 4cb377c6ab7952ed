import { describeValue } from './values/describe-value';

/** The base of every error that a Medusa package throws. */
export class MedusaError extends Error {
  /** Stable across releases: match on this, not on the message. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

export class InvalidArgumentError extends MedusaError {
  constructor(message: string, options?: ErrorOptions) {
    super('INVALID_ARGUMENT', message, options);
  }
}

/** An optional peer dependency is needed and is not installed. */
export class MissingPeerError extends MedusaError {
  readonly packageName: string;

  /** @param purpose What needs the package, as the subject of a sentence: `'The Redis cache'`. */
  constructor(packageName: string, purpose: string, options?: ErrorOptions) {
    super(
      'MISSING_PEER',
      `${purpose} needs the package "${packageName}", which is not installed. Run: npm install ${packageName}`,
      options,
    );
    this.packageName = packageName;
  }
}

export class UndefinedKeyError extends MedusaError {
  readonly key: string;

  /** @param owner The object that lacks the key. Only its class is named. */
  constructor(key: string, owner?: object, options?: ErrorOptions) {
    const where = owner === undefined ? '' : ` on ${describeValue(owner)}`;
    super('UNDEFINED_KEY', `The key ${describeValue(key)} is not defined${where}. Check its spelling.`, options);
    this.key = key;
  }
}

export class ReadOnlyKeyError extends MedusaError {
  readonly key: string;

  constructor(key: string, owner: object) {
    super('READ_ONLY_KEY', `The key ${describeValue(key)} is read-only on ${describeValue(owner)}. Change a copy.`);
    this.key = key;
  }
}

export class UndefinedEventError extends MedusaError {
  constructor(name: string, owner: object) {
    super(
      'UNDEFINED_EVENT',
      `The event ${describeValue(name)} is not defined on ${describeValue(owner)}. ` +
        'A class declares an event with a method of that name, such as onSave.',
    );
  }
}

/** The usual form of a refusal: `level must be an integer, got "x"`. */
export function invalid(subject: string, expected: string, value: unknown): InvalidArgumentError {
  return new InvalidArgumentError(`${subject} must be ${expected}, got ${describeValue(value)}`);
}
