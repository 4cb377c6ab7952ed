import { MedusaError } from '@medusa/core-object';

export const listNames = (names: Iterable<string>): string =>
  Array.from(names, (name) => JSON.stringify(name)).join(', ') || 'none';

/** A class, a field or a relation is declared in a way that cannot work. */
export class ModelDefinitionError extends MedusaError {
  constructor(message: string) {
    super('MODEL_DEFINITION', message);
  }
}

export class InvalidCriteriaError extends MedusaError {
  constructor(message: string) {
    super('INVALID_CRITERIA', message);
  }
}

export class UnknownFieldError extends MedusaError {
  constructor(
    readonly table: string,
    readonly field: string,
    known: Iterable<string>,
    wayOut: string,
  ) {
    super('UNKNOWN_FIELD', `"${table}" has no column "${field}"; it has ${listNames(known)}. ${wayOut}`);
  }
}

export class UnknownTableError extends MedusaError {
  constructor(
    readonly table: string,
    wayOut: string,
  ) {
    super('UNKNOWN_TABLE', `There is no table "${table}". ${wayOut}`);
  }
}

export class UnknownRelationError extends MedusaError {
  constructor(
    owner: string,
    readonly relation: string,
    known: Iterable<string>,
  ) {
    super('UNKNOWN_RELATION', `${owner} has no relation "${relation}". Its relations: ${listNames(known)}.`);
  }
}

export class RelationNotLoadedError extends MedusaError {
  constructor(
    owner: string,
    readonly relation: string,
    call: string,
  ) {
    super(
      'RELATION_NOT_LOADED',
      `The relation "${relation}" of ${owner} is not loaded. Load it with "await model.${call}", ` +
        `or find the model with { with: '${relation}' }.`,
    );
  }
}

/** The work needs a key that the model or its table does not have. */
export class MissingKeyError extends MedusaError {
  constructor(message: string) {
    super('MISSING_KEY', message);
  }
}

/** The row that a model was read from is gone, or no longer matches it. */
export class StaleModelError extends MedusaError {
  constructor(message: string) {
    super('STALE_MODEL', message);
  }
}
