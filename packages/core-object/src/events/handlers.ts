import { invalid, UndefinedEventError } from '../errors';
import { findMethod } from '../members/reflection';
import type { EventHandler } from './component-event';

const EVENT_NAME = /^on\p{Lu}/u;
const NONE: readonly EventHandler[] = Object.freeze([]);

// Lists are replaced and never changed, so a handler may attach or detach others while its event is being raised.
const handlers = new WeakMap<object, Map<string, readonly EventHandler[]>>();

export function hasEvent(owner: object, name: string): boolean {
  return typeof name === 'string' && EVENT_NAME.test(name) && findMethod(owner, name) !== undefined;
}

export function assertEvent(owner: object, name: string): void {
  if (!hasEvent(owner, name)) throw new UndefinedEventError(name, owner);
}

export function hasHandlers(owner: object, name: string): boolean {
  return handlers.get(owner)?.has(name) === true;
}

export function handlersOf(owner: object, name: string): readonly EventHandler[] {
  const list = handlers.get(owner)?.get(name);
  if (!list) assertEvent(owner, name);
  return list ?? NONE;
}

export function addHandler(owner: object, name: string, handler: EventHandler, prepend = false): void {
  const list = handlersOf(owner, name);
  if (typeof handler !== 'function') throw invalid(`A handler of ${name}`, 'a function', handler);
  const byEvent = handlers.get(owner) ?? new Map<string, readonly EventHandler[]>();
  handlers.set(owner, byEvent.set(name, Object.freeze(prepend ? [handler, ...list] : [...list, handler])));
}

export function removeHandler(owner: object, name: string, handler: EventHandler): boolean {
  const byEvent = handlers.get(owner);
  const list = byEvent?.get(name) ?? NONE;
  const index = list.indexOf(handler);
  if (!byEvent || index < 0) return false;
  if (list.length === 1) byEvent.delete(name);
  else byEvent.set(name, Object.freeze(list.toSpliced(index, 1)));
  return true;
}
