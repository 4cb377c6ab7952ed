import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { isModel, type Model } from '../model/model';

export function checkModels(given: Iterable<Model>): Model[] {
  if (typeof given?.[Symbol.iterator] !== 'function') {
    throw new InvalidArgumentError(`Expected a list of models, got ${describeValue(given)}.`);
  }
  const models = [...given];
  for (const model of models) {
    if (isModel(model)) continue;
    throw new InvalidArgumentError(
      `Expected a model, got ${describeValue(model)}. Make one with Flex.build(data, table).`,
    );
  }
  return models;
}
