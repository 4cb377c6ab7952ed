import { Behavior, type BehaviorEvents, type ComponentEvent } from '@medusa/core-object';
import type { Criteria } from '@medusa/flex-model';
import type { ActiveRecord } from '../active-record';
import type { FindEvent } from '../finder/find-event';
import type { ValidatedModel } from '../model/validated-model';

const EVENTS = {
  onAfterConstruct: 'afterConstruct',
  onBeforeValidate: 'beforeValidate',
  onAfterValidate: 'afterValidate',
  onBeforeSave: 'beforeSave',
  onAfterSave: 'afterSave',
  onBeforeDelete: 'beforeDelete',
  onAfterDelete: 'afterDelete',
  onBeforeFind: 'beforeFind',
  onAfterFind: 'afterFind',
} as const;

/** Handles each event for which it has a method. A `before` handler objects with `event.isValid = false`. */
export class RecordBehavior<Owner extends ValidatedModel = ActiveRecord> extends Behavior<Owner> {
  /** Joins the default scope of the class that declares this behaviour. */
  get defaultScope(): Criteria | undefined {
    return undefined;
  }

  override events(): BehaviorEvents {
    return Object.fromEntries(Object.entries(EVENTS).filter(([, method]) => method in this));
  }

  afterConstruct?(event: ComponentEvent<Owner>): void;
  beforeValidate?(event: ComponentEvent<Owner>): unknown;
  afterValidate?(event: ComponentEvent<Owner>): unknown;
  beforeSave?(event: ComponentEvent<Owner>): unknown;
  afterSave?(event: ComponentEvent<Owner>): unknown;
  beforeDelete?(event: ComponentEvent<Owner>): unknown;
  afterDelete?(event: ComponentEvent<Owner>): unknown;
  beforeFind?(event: FindEvent): unknown;
  afterFind?(event: ComponentEvent<Owner>): unknown;
}

/** An entry of `static behaviors`. */
export type BehaviorConfig = { readonly class: new () => Behavior; readonly [option: string]: unknown };
