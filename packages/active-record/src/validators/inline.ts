import { andThen, type Awaitable } from '../model/awaitable';
import type { ValidatedModel } from '../model/validated-model';
import { Validator } from '../validation/validator';

type Params = Record<string, unknown>;

/** Reports a problem with `model.addError`. */
export type InlineCheck<M = ValidatedModel> = (model: M, attribute: string, params: Params) => unknown;

type Methods = Record<string, (attribute: string, params: Params) => unknown>;

/** Runs a function, or one of the model's methods. */
export class InlineValidator extends Validator {
  readonly #check: string | InlineCheck;
  readonly #params: Params;

  constructor(check: string | InlineCheck, params: object) {
    super();
    this.#check = check;
    this.#params = Object.freeze({ ...params });
  }

  validateAttribute(model: ValidatedModel, attribute: string): Awaitable<void> {
    const check = this.#check;
    const result =
      typeof check === 'string'
        ? (model as unknown as Methods)[check]!(attribute, this.#params)
        : check(model, attribute, this.#params);
    return andThen(result, () => undefined);
  }
}
