import type { Component } from '../component';
import type { AutocreateConfig } from '../creation/autocreate';
import { invalid } from '../errors';
import { assertExtensible, type Method } from '../members/reflection';
import { behaviorOf, forget, remember } from './attachments';
import { assertUnattached, Behavior } from './behavior';

export function attachBehavior(owner: Component, name: string, config: AutocreateConfig<Behavior>): Behavior {
  if (typeof name !== 'string' || name === '') throw invalid('A behaviour name', 'a string that is not empty', name);
  assertExtensible(owner, 'attach a behaviour');
  const behavior = Behavior.autocreate(config);
  if (behavior === behaviorOf(owner, name)) return behavior;
  assertUnattached(behavior);
  try {
    behavior.attach(owner);
  } catch (error) {
    // An override may fail after it has subscribed.
    Behavior.prototype.detach.call(behavior, owner);
    throw error;
  }
  detachBehavior(owner, name);
  remember(owner, name, { behavior, methods: lendableMethods(behavior) });
  return behavior;
}

export function detachBehavior(owner: Component, name: string): Behavior | undefined {
  const behavior = behaviorOf(owner, name);
  if (!behavior) return undefined;
  behavior.detach(owner);
  forget(owner, behavior);
  return behavior;
}

export function switchBehavior(owner: Component, name: string, enabled: boolean): void {
  const behavior = behaviorOf(owner, name);
  if (!behavior) throw invalid('The name', 'that of an attached behaviour', name);
  behavior.enabled = enabled;
}

function lendableMethods(behavior: Behavior): Map<string, Method> {
  const methods = new Map<string, Method>();
  const handlers = Object.values(behavior.events());
  let prototype = Object.getPrototypeOf(behavior) as object;
  for (; prototype !== Behavior.prototype; prototype = Object.getPrototypeOf(prototype) as object) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (name in Behavior.prototype || name.startsWith('_') || handlers.includes(name) || methods.has(name)) continue;
      const member: unknown = Object.getOwnPropertyDescriptor(prototype, name)?.value;
      if (typeof member === 'function') methods.set(name, member as Method);
    }
  }
  return methods;
}
