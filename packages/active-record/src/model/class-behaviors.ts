import { Behavior, Component, describeValue, type AutocreateConfig, type EventHandler } from '@medusa/core-object';
import { ModelDefinitionError } from '@medusa/flex-model';
import { peekState, stateOf } from './state';
import { ownMember } from './values';

export type BehaviorConfigs = Readonly<Record<string, AutocreateConfig<Behavior>>>;

export interface BehavingClass {
  readonly name: string;
  readonly prototype: object;
  readonly behaviors?: BehaviorConfigs | undefined;
}

type Methods = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** Marks a behaviour that keeps no state and finds its model in the event, so that one can serve a whole class. */
export const STATELESS = Symbol('stateless');

function lendableNames(behavior: Behavior): string[] {
  const handlers = Object.values(behavior.events());
  const names = [];
  for (let at = Reflect.getPrototypeOf(behavior)!; at !== Behavior.prototype; at = Reflect.getPrototypeOf(at)!) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      const isHidden = name in Behavior.prototype || name.startsWith('_') || handlers.includes(name);
      if (typeof value === 'function' && !isHidden) names.push(name);
    }
  }
  return names;
}

/** The behaviours that a class declares. A model gets its own copies only when it first needs one. */
export class ClassBehaviors {
  /** One of each, attached to nothing, to read settings from. */
  readonly samples: readonly Behavior[];
  readonly events: ReadonlySet<string>;
  /** A behaviour with its own `attach` may do anything there, so it cannot wait. */
  readonly isEager: boolean;
  /** Whether any model of the class has had a handler or a behaviour attached. */
  hasListeners = false;
  readonly #shared = new Map<string, readonly EventHandler[] | undefined>();

  constructor(readonly modelClass: BehavingClass) {
    this.samples = Object.entries(modelClass.behaviors ?? {}).map(([name, config]) => {
      if (!(config instanceof Behavior)) return Behavior.autocreate<Behavior>(config);
      throw new ModelDefinitionError(
        `The behaviour "${name}" of ${modelClass.name} is ${describeValue(config)}, but each model needs its own. ` +
          'Give the class, or { class, ...options }.',
      );
    });
    this.events = new Set(this.samples.flatMap((sample) => Object.keys(sample.events())));
    this.isEager = this.samples.some((sample) => sample.attach !== Behavior.prototype.attach);
    for (const name of this.samples.flatMap(lendableNames)) if (!(name in modelClass.prototype)) this.#lend(name);
  }

  /** The handlers of the event, if none of them needs a behaviour of the model's own. */
  sharedHandlers(event: string): readonly EventHandler[] | undefined {
    if (!this.#shared.has(event)) {
      const listeners = this.samples.filter((sample) => sample.enabled && event in sample.events());
      const canShare = listeners.every((sample) => STATELESS in sample) && !ownMember(this.modelClass.prototype, event);
      const handlerOf = (sample: Behavior) =>
        (sample as unknown as Methods)[sample.events()[event] as string]!.bind(sample);
      this.#shared.set(event, canShare ? listeners.map(handlerOf) : undefined);
    }
    return this.#shared.get(event);
  }

  #lend(name: string): void {
    function value(this: Component, ...args: unknown[]): unknown {
      attachDeclared(this);
      const lender = enabledBehaviors(this).find((it) => typeof (it as unknown as Methods)[name] === 'function');
      if (lender) return (lender as unknown as Methods)[name]!(...args);
      throw new ModelDefinitionError(
        `${name}() comes from a behaviour that is disabled or not attached on this ${this.constructor.name}.`,
      );
    }
    Object.defineProperty(this.modelClass.prototype, name, { value, writable: true, configurable: true });
  }
}

const byClass = new WeakMap<BehavingClass, ClassBehaviors>();
let last: ClassBehaviors | undefined;

/** Runs for every model, and models come in runs of one class. */
export function behaviorsOf(modelClass: BehavingClass): ClassBehaviors {
  if (last?.modelClass === modelClass) return last;
  let behaviors = byClass.get(modelClass);
  if (!behaviors) byClass.set(modelClass, (behaviors = new ClassBehaviors(modelClass)));
  return (last = behaviors);
}

/** Attaches the class's behaviours, the first time. Gives the names of all that the model has had. */
export function attachDeclared(model: Component): Set<string> {
  const state = stateOf(model);
  if (state.behaviorNames) return state.behaviorNames;
  const declared = behaviorsOf(model.constructor);
  declared.hasListeners = true;
  state.behaviorNames = new Set();
  model.attachBehaviors(declared.modelClass.behaviors ?? {});
  return state.behaviorNames;
}

/** The class's samples stand in for as long as the model has none of its own. */
export function enabledBehaviors(model: Component): readonly Behavior[] {
  const { samples, hasListeners } = behaviorsOf(model.constructor);
  const names = hasListeners ? peekState(model)?.behaviorNames : undefined;
  const all = names ? [...names].flatMap((name) => model.asa(name) ?? []) : samples;
  return all.length === 0 ? all : all.filter(({ enabled }) => enabled);
}

/** Whether raising the event could reach anyone. */
export function isHeard(model: Component, event: string): boolean {
  const { events, hasListeners } = behaviorsOf(model.constructor);
  if (events.size > 0 && events.has(event)) return true;
  return hasListeners && Component.prototype.hasEventHandler.call(model, event);
}
