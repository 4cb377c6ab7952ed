import { ComponentEvent } from '@medusa/core-object';
import type { Criteria, ModelClass } from '@medusa/flex-model';
import { bindToStore, type ModelStore } from '@medusa/flex-model/engine';
import { andThen, type Awaitable } from '../model/awaitable';
import { behaviorsOf } from '../model/class-behaviors';
import { constructForRow } from '../model/construction';
import { hooksOf } from '../model/hooks';
import { ownMember } from '../model/values';

/** Comes before a find or a count. */
export class FindEvent extends ComponentEvent {
  /** @internal */
  readonly criteria: Criteria[] = [];

  /** Narrows the query, as a scope does. */
  addCriteria(criteria: Criteria): void {
    this.criteria.push(criteria);
  }
}

const NONE: readonly Criteria[] = [];

export function watchesFinds(modelClass: ModelClass): boolean {
  const { events, isEager } = behaviorsOf(modelClass);
  return isEager || events.has('onBeforeFind') || ownMember(modelClass.prototype, 'beforeFind') !== undefined;
}

export function criteriaBeforeFind(modelClass: ModelClass, store: ModelStore): Awaitable<readonly Criteria[]> {
  if (!watchesFinds(modelClass)) return NONE;
  const blank = constructForRow((Class) => new Class(), modelClass);
  bindToStore(blank, store);
  const event = new FindEvent(blank);
  return andThen(hooksOf(blank).beforeFind(event), () => event.criteria);
}
