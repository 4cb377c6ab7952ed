import type { FindEvent } from '../finder/find-event';
import type { Awaitable } from './awaitable';

/** The protected methods that the modules around a model call. */
interface Hooks {
  beforeValidate(): Awaitable<boolean>;
  afterValidate(): Awaitable<void>;
  beforeSave(): Awaitable<boolean>;
  afterSave(): Awaitable<void>;
  beforeDelete(): Awaitable<boolean>;
  afterDelete(): Awaitable<void>;
  beforeFind(event: FindEvent): Awaitable<void>;
  afterFind(): Awaitable<void>;
}

export const hooksOf = (model: object): Hooks => model as Hooks;
