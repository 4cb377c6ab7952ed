import { addMethod, removeMethod } from '../members/added-methods';
import type { Method } from '../members/reflection';
import type { Behavior } from './behavior';

export interface Attachment {
  readonly behavior: Behavior;
  readonly methods: ReadonlyMap<string, Method>;
}

interface Attachments {
  readonly byName: Map<string, Attachment>;
  lent: string[];
}

const attachments = new WeakMap<object, Attachments>();

export function behaviorOf(owner: object, name: string): Behavior | undefined {
  return attachments.get(owner)?.byName.get(name)?.behavior;
}

export function behaviorNames(owner: object): string[] {
  return [...(attachments.get(owner)?.byName.keys() ?? [])];
}

export function remember(owner: object, name: string, attachment: Attachment): void {
  const state = attachments.get(owner) ?? { byName: new Map<string, Attachment>(), lent: [] };
  attachments.set(owner, state);
  state.byName.set(name, attachment);
  lendMethods(owner);
}

export function forget(owner: object, behavior: Behavior): void {
  const byName = attachments.get(owner)?.byName;
  for (const [name, attachment] of byName ?? []) if (attachment.behavior === behavior) byName?.delete(name);
  lendMethods(owner);
}

/** Brings the owner's borrowed methods up to date. Its own members win, and then the behaviour attached first. */
export function lendMethods(owner: object): void {
  const state = attachments.get(owner);
  if (!state) return;
  for (const name of state.lent) removeMethod(owner, name);
  state.lent = [];
  for (const { behavior, methods } of state.byName.values()) {
    if (!behavior.enabled) continue;
    for (const [name, method] of methods) {
      if (name in owner) continue;
      addMethod(owner, name, method.bind(behavior));
      state.lent.push(name);
    }
  }
}
