import { andThen, type Awaitable } from '../model/awaitable';
import type { ValidatedModel } from '../model/validated-model';
import { readValue, replaceValue } from '../model/values';
import { Validator } from '../validation/validator';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Result {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

/** A schema from Zod, Valibot, ArkType or any other library that follows standardschema.dev. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => Awaitable<Result> };
}

export const isStandardSchema = (value: unknown): value is StandardSchema =>
  typeof (value as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function';

/** The standard has no list of an object's keys, so this knows where Zod and Valibot keep theirs. */
export function fieldsOf(schema: StandardSchema): string[] | undefined {
  const { shape, entries } = schema as { shape?: object; entries?: object };
  const fields = shape ?? entries;
  return typeof fields === 'object' ? Object.keys(fields) : undefined;
}

function subjectOf({ path: [step] = [] }: Issue): string | undefined {
  return step === undefined ? undefined : String(typeof step === 'object' ? step.key : step);
}

/** What the schema gives, such as trimmed text or a coerced number, replaces the attribute. */
export class SchemaValidator extends Validator {
  /** Gives the schema one object with all the rule's attributes, instead of each value in turn. */
  whole = false;
  readonly #standard: StandardSchema['~standard'];

  constructor(schema: StandardSchema) {
    super();
    this.#standard = schema['~standard'];
  }

  validateAttribute(model: ValidatedModel, attribute: string, value: unknown): Awaitable<void> {
    return andThen(this.#standard.validate(value), (result) => {
      if (!result.issues) return this.#take(model, attribute, result.value);
      if (value !== null) return this.#report(model, attribute, result.issues);
      // A database has only null for "no value", which an optional schema knows as undefined.
      return this.validateAttribute(model, attribute, undefined);
    });
  }

  /** `absent` names the nulls that the schema has refused, which it then gets as missing keys. */
  validateModel(model: ValidatedModel, isWanted: (name: string) => boolean, absent?: Set<unknown>): Awaitable<void> {
    const valueOf = (name: string) => (absent?.has(name) ? undefined : readValue(model, name));
    const entries = this.attributes.map((name) => [name, valueOf(name)] as const);
    const given = entries.filter(([, value]) => value !== undefined && !(this.allowEmpty && this.isEmpty(value)));
    return andThen(this.#standard.validate(Object.fromEntries(given)), ({ issues, value }) => {
      if (!issues) {
        for (const [name, it] of Object.entries(value ?? {})) {
          if (this.attributes.includes(name) && isWanted(name)) this.#take(model, name, it);
        }
        return;
      }
      const nulls = issues.map(subjectOf).filter((name) => given.some((it) => it[0] === name && it[1] === null));
      if (nulls.length > 0 && !absent) return this.validateModel(model, isWanted, new Set(nulls));
      const skipped = this.skipOnError ? model.getErrors() : {};
      for (const issue of issues) {
        const name = subjectOf(issue) ?? this.attributes.find(isWanted);
        if (name !== undefined && isWanted(name) && !Object.hasOwn(skipped, name)) this.#report(model, name, [issue]);
      }
    });
  }

  #take(model: ValidatedModel, attribute: string, value: unknown): void {
    if (value !== readValue(model, attribute)) replaceValue(model, attribute, value);
  }

  #report(model: ValidatedModel, attribute: string, issues: readonly Issue[]): void {
    if (this.message !== undefined) this.addError(model, attribute, this.message);
    else for (const { message } of issues) model.addError(attribute, message);
  }
}
