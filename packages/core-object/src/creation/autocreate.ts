import type { CoreObject } from '../core-object';
import { invalid, InvalidArgumentError } from '../errors';
import { describeValue } from '../values/describe-value';
import { isPlainObject } from '../values/is-plain-object';

export type Constructor<Instance> = new (...parameters: never[]) => Instance;

/** A class, even an abstract one. */
export interface ClassOf<Instance> {
  readonly prototype: Instance;
  readonly name: string;
}

/** An instance, a class, a registered name, a URI with a registered scheme, or `{ class, ...options }`. */
export type AutocreateConfig<Instance> =
  | Instance
  | Constructor<Instance>
  | string
  | URL
  | { readonly class?: Constructor<Instance> | string; readonly [option: string]: unknown };

type Base = ClassOf<CoreObject>;
type Buildable = new (argument?: unknown) => CoreObject;

const NAME = /^[a-z][\w+.-]*/i;
const registries = new WeakMap<object, Map<string, unknown>>();

export function registerClass(base: Base, name: string, registered: unknown): void {
  if (typeof name !== 'string' || NAME.exec(name)?.[0] !== name) {
    throw invalid('A class name to register', 'a word such as "file"', name);
  }
  const registry = registries.get(base) ?? new Map<string, unknown>();
  registries.set(base, registry.set(name.toLowerCase(), subclassOf(base, registered)));
}

export function autocreate(base: Base, config: unknown): CoreObject {
  if (isInstance(base, config)) return config;
  if (typeof config === 'function') return new (subclassOf(base, config))();
  if (isPlainObject(config)) {
    const { class: wanted = base, ...options } = config;
    return build(typeof wanted === 'string' ? findClass(base, wanted) : subclassOf(base, wanted), options);
  }
  const text = config instanceof URL ? config.href : config;
  if (typeof text !== 'string') {
    throw invalid(`A ${base.name}`, 'given as an instance, a class, { class, ...options }, a name or a URI', config);
  }
  const name = NAME.exec(text)?.[0] ?? '';
  return text[name.length] === ':' ? new (findClass(base, name))(text) : new (findClass(base, text))();
}

function build(Class: Buildable, options: Record<string, unknown>): CoreObject {
  if (lineage(Class).some((ancestor) => ancestor.length > 0)) return new Class(options);
  const instance = new Class();
  for (const [key, value] of Object.entries(options)) instance.setValueForKey(key, value);
  return instance;
}

function findClass(base: Base, name: string): Buildable {
  const known = new Map(lineage(base).flatMap((ancestor) => [...(registries.get(ancestor) ?? [])]));
  const found = known.get(name.toLowerCase());
  if (found) return subclassOf(base, found);
  const hint = known.size > 0 ? `Use one of: ${[...known.keys()].join(', ')}` : `Call ${base.name}.registerClass first`;
  throw new InvalidArgumentError(`No ${base.name} is registered as ${describeValue(name)}. ${hint}.`);
}

/** The class and its ancestors, the oldest first. */
function lineage(Class: unknown): { length: number }[] {
  return typeof Class === 'function' ? [...lineage(Object.getPrototypeOf(Class)), Class] : [];
}

function subclassOf(base: Base, Class: unknown): Buildable {
  if (typeof Class !== 'function') throw invalid('The class', `${base.name} or a subclass of it`, Class);
  if (Class.prototype === base.prototype || isInstance(base, Class.prototype)) return Class as Buildable;
  throw invalid('The class', `${base.name} or a subclass of it`, Class.name);
}

function isInstance(base: Base, value: unknown): value is CoreObject {
  return Object.prototype.isPrototypeOf.call(base.prototype, value as object);
}
