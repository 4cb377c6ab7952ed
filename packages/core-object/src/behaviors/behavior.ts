import type { Component } from '../component';
import { CoreObject } from '../core-object';
import { invalid, InvalidArgumentError } from '../errors';
import type { EventHandler } from '../events/component-event';
import { addHandler, assertEvent, removeHandler } from '../events/handlers';
import { findMethod } from '../members/reflection';
import { describeValue } from '../values/describe-value';
import { forget, lendMethods } from './attachments';

/** For each of the owner's events, a handler or the name of one of the behaviour's methods. */
export type BehaviorEvents = Readonly<Record<string, string | EventHandler<never>>>;

/**
 * Lends its methods to one owner and handles that owner's events. Methods that start with `_`, and those that
 * `events()` names, are not lent.
 */
export class Behavior<Owner extends Component = Component> extends CoreObject {
  #owner: Owner | undefined;
  #enabled = true;
  #subscriptions: (readonly [string, EventHandler])[] = [];

  /** `undefined` while the behaviour is not attached. */
  get owner(): Owner | undefined {
    return this.#owner;
  }

  /** A disabled behaviour lends nothing and hears nothing. */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    if (typeof enabled !== 'boolean') throw invalid('enabled', 'true or false', enabled);
    if (enabled === this.#enabled) return;
    this.#enabled = enabled;
    if (!this.#owner) return;
    this.#listen(this.#owner, enabled);
    lendMethods(this.#owner);
  }

  events(): BehaviorEvents {
    return {};
  }

  /** Called by `attachBehavior`. An override must call `super.attach(owner)`. */
  attach(owner: Owner): void {
    assertUnattached(this);
    this.#subscriptions = Object.entries(this.events()).map(([event, handler]) => {
      assertEvent(owner, event);
      const method = typeof handler === 'string' ? findMethod(this, handler) : handler;
      if (typeof method !== 'function') {
        throw invalid(`The handler of ${event}`, `a function or a method of ${this.constructor.name}`, handler);
      }
      return [event, method.bind(this) as EventHandler];
    });
    this.#owner = owner;
    if (this.#enabled) this.#listen(owner, true);
  }

  /** Called by `detachBehavior`. An override must call `super.detach(owner)`. */
  detach(owner: Owner | undefined = this.#owner): void {
    if (!owner || owner !== this.#owner) return;
    this.#listen(owner, false);
    this.#owner = undefined;
    forget(owner, this);
  }

  #listen(owner: Owner, listening: boolean): void {
    for (const [event, handler] of this.#subscriptions) (listening ? addHandler : removeHandler)(owner, event, handler);
  }
}

export function assertUnattached(behavior: Behavior): void {
  if (!behavior.owner) return;
  throw new InvalidArgumentError(
    `${behavior.constructor.name} is already attached to ${describeValue(behavior.owner)}. ` +
      'Detach it first, or pass its class so that each owner gets its own.',
  );
}
