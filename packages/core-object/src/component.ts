import { attachBehavior, detachBehavior, switchBehavior } from './behaviors/attach-behavior';
import { behaviorNames, behaviorOf } from './behaviors/attachments';
import type { Behavior } from './behaviors/behavior';
import { CoreObject } from './core-object';
import type { AutocreateConfig } from './creation/autocreate';
import { invalid } from './errors';
import { ComponentEvent, type EventHandler } from './events/component-event';
import { addHandler, handlersOf, hasEvent, hasHandlers, removeHandler } from './events/handlers';
import { canRead, canWrite } from './keys/own-keys';
import { isPlainObject } from './values/is-plain-object';

type AnyEvent = ComponentEvent<unknown, unknown>;

/**
 * A CoreObject with events and behaviours. A subclass declares an event with a method of its name:
 * `onSave(event?: ComponentEvent) { return this.raiseEvent('onSave', event); }`.
 */
export class Component extends CoreObject {
  hasEvent(name: string): boolean {
    return hasEvent(this, name);
  }

  /** Cheap enough to ask before making an event on a hot path. */
  hasEventHandler(name: string): boolean {
    return hasHandlers(this, name);
  }

  /** A frozen list, in the order the handlers run. */
  getEventHandlers(name: string): readonly EventHandler[] {
    return handlersOf(this, name);
  }

  attachEventHandler<Event extends AnyEvent = ComponentEvent>(
    name: string,
    handler: EventHandler<Event>,
    options?: { prepend?: boolean },
  ): void {
    addHandler(this, name, handler as EventHandler, options?.prepend);
  }

  /** Removes the handler once. False if it was not attached. */
  detachEventHandler(name: string, handler: EventHandler<never>): boolean {
    return removeHandler(this, name, handler as EventHandler);
  }

  /** Runs the handlers one after another, until one sets `handled` or fails, and resolves to the event. */
  async raiseEvent<Event extends AnyEvent = ComponentEvent>(name: string, event?: Event): Promise<Event> {
    const raised = event ?? new ComponentEvent(this);
    if (typeof raised !== 'object') throw invalid('The event', 'a ComponentEvent', raised);
    for (const handler of handlersOf(this, name)) {
      await handler(raised as ComponentEvent);
      if (raised.handled) break;
    }
    return raised as Event;
  }

  /** Takes whatever `Behavior.autocreate` takes, and replaces a behaviour of the same name. */
  attachBehavior<Attached extends Behavior = Behavior>(name: string, behavior: AutocreateConfig<Attached>): Attached {
    return attachBehavior(this, name, behavior) as Attached;
  }

  attachBehaviors(behaviors: Readonly<Record<string, AutocreateConfig<Behavior>>>): void {
    if (!isPlainObject(behaviors)) throw invalid('Behaviours', 'an object of names and behaviours', behaviors);
    for (const [name, behavior] of Object.entries(behaviors)) this.attachBehavior(name, behavior);
  }

  detachBehavior(name: string): Behavior | undefined {
    return detachBehavior(this, name);
  }

  detachBehaviors(): void {
    for (const name of behaviorNames(this)) this.detachBehavior(name);
  }

  enableBehavior(name: string): void {
    switchBehavior(this, name, true);
  }

  enableBehaviors(): void {
    for (const name of behaviorNames(this)) this.enableBehavior(name);
  }

  disableBehavior(name: string): void {
    switchBehavior(this, name, false);
  }

  disableBehaviors(): void {
    for (const name of behaviorNames(this)) this.disableBehavior(name);
  }

  /** The behaviour attached under `name`, enabled or not. */
  asa<Attached extends Behavior = Behavior>(name: string): Attached | undefined {
    return behaviorOf(this, name) as Attached | undefined;
  }

  hasProperty(name: string): boolean {
    return this.canGetProperty(name) || this.canSetProperty(name);
  }

  /** True if there is a `getName()` method or a readable property. */
  canGetProperty(name: string): boolean {
    return canRead(this, name);
  }

  /** True if there is a `setName()` method or a writable property. */
  canSetProperty(name: string): boolean {
    return canWrite(this, name);
  }
}
