import { ComponentEvent, type Component } from '@medusa/core-object';
import { andThen, inTurn, type Awaitable } from './awaitable';
import { behaviorsOf, isHeard } from './class-behaviors';
import { peekState } from './state';

type EventMethods = Record<string, (event: ComponentEvent) => unknown>;

/** Raises the event through its method, if anyone listens. Gives `false` when a handler objects. */
export function ask(model: Component, name: string): Awaitable<boolean> {
  if (!isHeard(model, name)) return true;
  const event = new ComponentEvent(model);
  const shared = peekState(model)?.behaviorNames ? undefined : behaviorsOf(model.constructor).sharedHandlers(name);
  const raised = shared
    ? inTurn(shared, (handler) => handler(event))
    : (model as unknown as EventMethods)[name]!(event);
  return andThen(raised, () => event.isValid);
}

export function tell(model: Component, name: string, event?: ComponentEvent): Awaitable<void> {
  if (!isHeard(model, name)) return;
  return andThen((model as unknown as EventMethods)[name]!(event ?? new ComponentEvent(model)), () => undefined);
}

/** For the events of calls that give no promise: nothing waits for a handler, and what it throws reaches the caller. */
export function raiseNow(model: Component, name: string, event: ComponentEvent): void {
  for (const handler of model.getEventHandlers(name)) {
    handler(event);
    if (event.handled) return;
  }
}
