import { awaitedKeys, knownRelated, typeOf, wasLeftOut } from '@medusa/flex-model/engine';
import { agrees, andThen, inTurn, type Awaitable } from '../model/awaitable';
import { hooksOf } from '../model/hooks';
import type { ValidatedModel } from '../model/validated-model';
import { readValue } from '../model/values';
import { checkColumns } from './columns';
import { isAwaited } from './pending-keys';
import { checksWholeModel, rulesOf, type Check } from './rule-set';

export interface ValidationOptions {
  readonly only?: readonly string[] | undefined;
  /** Foreign keys that the save will fill in. */
  readonly pendingKeys?: readonly string[];
  readonly keepsErrors?: boolean;
  /** A save leaves this out, as writing tries each value on its column anyway. */
  readonly checksColumns?: boolean;
}

/** What was not read cannot be judged, and a default must not take its place. */
function isUnread(model: ValidatedModel, attribute: string): boolean {
  const relation = typeOf(model).relations.get(attribute);
  return relation ? knownRelated(model, relation) === undefined : wasLeftOut(model, attribute);
}

function runCheck(model: ValidatedModel, { validator, attribute }: Check, isWanted: (name: string) => boolean) {
  if (checksWholeModel(validator)) {
    return validator.validateModel(model, (name) => isWanted(name) && !isUnread(model, name));
  }
  if (!isWanted(attribute) || (validator.skipOnError && model.hasErrors(attribute))) return;
  if (!Object.hasOwn(model, attribute) && isUnread(model, attribute)) return;
  const value = readValue(model, attribute);
  if (validator.allowEmpty && validator.isEmpty(value)) return;
  return validator.validateAttribute(model, attribute, value);
}

const always = () => true;

function runRules(model: ValidatedModel, options: ValidationOptions): Awaitable<void> {
  const { only, pendingKeys = awaitedKeys(model) } = options;
  const isWanted =
    only || pendingKeys.length > 0
      ? (name: string) => (only?.includes(name) ?? true) && !isAwaited(model, name, pendingKeys)
      : always;
  const ran = inTurn(rulesOf(model).checks, (check) => runCheck(model, check, isWanted));
  return options.checksColumns ? andThen(ran, () => checkColumns(model, isWanted)) : ran;
}

/** Gives a promise only when a hook or a validator does. */
export function validateModel(model: ValidatedModel, options: ValidationOptions): Awaitable<boolean> {
  if (!options.keepsErrors) model.clearErrors();
  const hooks = hooksOf(model);
  return andThen(
    hooks.beforeValidate(),
    (verdict) =>
      agrees(verdict) &&
      andThen(runRules(model, options), () => andThen(hooks.afterValidate(), () => !model.hasErrors())),
  );
}
