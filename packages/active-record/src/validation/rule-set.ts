import { BoundedCache } from '@medusa/storage/engine';
import { peekState } from '../model/state';
import type { ValidatedModel } from '../model/validated-model';
import { ownMember } from '../model/values';
import { UniqueValidator } from '../validators/database';
import { SafeValidator } from '../validators/presence';
import { SchemaValidator } from '../validators/standard-schema';
import { createValidators, type RuledClass, type Rules } from './rules';
import type { Validator } from './validator';

export interface Check {
  readonly validator: Validator;
  readonly attribute: string;
}

/** What a list of validators means in one scenario. */
export class RuleSet {
  readonly active: readonly Validator[];
  readonly checks: readonly Check[];
  readonly safe: ReadonlySet<string>;
  readonly unique: readonly Check[];

  constructor(
    readonly all: readonly Validator[],
    readonly scenario: string,
  ) {
    this.active = all.filter((validator) => validator.applyTo(scenario));
    const pairs = this.active.flatMap((validator) =>
      validator.attributes.map((attribute) => ({ validator, attribute })),
    );
    const unsafe = new Set(pairs.filter(({ validator }) => !validator.safe).map(({ attribute }) => attribute));
    this.safe = new Set(pairs.map(({ attribute }) => attribute).filter((name) => !unsafe.has(name)));
    this.unique = pairs.filter(({ validator }) => validator instanceof UniqueValidator);
    this.checks = pairs.filter(({ validator, attribute }) =>
      checksWholeModel(validator) ? attribute === validator.attributes[0] : !(validator instanceof SafeValidator),
    );
  }
}

export const checksWholeModel = (validator: Validator): validator is SchemaValidator =>
  validator instanceof SchemaValidator && validator.whole;

class ClassRules {
  readonly source: Rules | undefined;
  /** A class that makes its own validators may make other ones for each model. */
  readonly varies: boolean;
  readonly #validators: readonly Validator[];
  readonly #byScenario = new BoundedCache<string, RuleSet>(100);
  #last: RuleSet | undefined;

  constructor(readonly modelClass: RuledClass) {
    this.source = modelClass.rules;
    this.varies = ownMember(modelClass.prototype, 'createValidators') !== undefined;
    this.#validators = createValidators(modelClass);
  }

  in(scenario: string): RuleSet {
    if (this.#last?.scenario === scenario) return this.#last;
    let rules = this.#byScenario.get(scenario);
    if (!rules) this.#byScenario.set(scenario, (rules = new RuleSet(this.#validators, scenario)));
    return (this.#last = rules);
  }
}

const byClass = new WeakMap<RuledClass, ClassRules>();

/** The rules of the model's scenario, compiled once for its class unless the model has a list of its own. */
export function rulesOf(model: ValidatedModel): RuleSet {
  const modelClass: RuledClass = model.constructor;
  let rules = byClass.get(modelClass);
  if (!rules || rules.source !== modelClass.rules) byClass.set(modelClass, (rules = new ClassRules(modelClass)));
  const own = rules.varies ? model.getValidatorList() : peekState(model)?.validators;
  return own ? new RuleSet(own, model.getScenario()) : rules.in(model.getScenario());
}
