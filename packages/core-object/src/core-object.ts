import {
  autocreate,
  registerClass,
  type AutocreateConfig,
  type ClassOf,
  type Constructor,
} from './creation/autocreate';
import type { ParameterInput, ParameterOptions, ParameterSpec, ProcessedParameters } from './creation/parameter-types';
import { processParameters } from './creation/process-parameters';
import { ReadOnlyKeyError, UndefinedKeyError } from './errors';
import { readKey, writeKey } from './keys/key-value-coding';
import { assertKey, MISSING } from './keys/own-keys';
import { getPathStrictly, setPath, type KeyPath } from './keys/paths';
import { readStep } from './keys/steps';
import { attachMethod } from './members/added-methods';
import { chain } from './members/chain';
import { identityOf } from './members/identity';
import { defineData } from './members/reflection';

/** Key-value coding, identity and extension at run time. An instance holds no state until it uses one of them. */
export class CoreObject {
  /** Made on first use. Assigning to it makes an ordinary property, so data may have this name. */
  declare uuid: string;

  static {
    // Not a class accessor, because TypeScript would forbid a subclass to declare a `uuid` property over one.
    Object.defineProperty(this.prototype, 'uuid', {
      configurable: true,
      get(this: object) {
        return identityOf(this);
      },
      set(this: object, value: unknown) {
        if (!defineData(this, 'uuid', value)) throw new ReadOnlyKeyError('uuid', this);
      },
    });
  }

  /**
   * Gives an instance of this class. A URI is passed to the constructor. So are options, if the class or an ancestor
   * has a constructor parameter with no default value; otherwise each is set with `setValueForKey`.
   */
  static autocreate<Base extends CoreObject, Instance extends Base = Base>(
    this: ClassOf<Base>,
    config: AutocreateConfig<Instance>,
  ): Instance {
    return autocreate(this, config) as Instance;
  }

  /** Lets `autocreate`, on this class and its subclasses, build `Class` from `name` or from a URI of that scheme. */
  static registerClass<Base extends CoreObject>(this: ClassOf<Base>, name: string, Class: Constructor<Base>): void {
    registerClass(this, name, Class);
  }

  /** The generated UUID. A subclass with value equality overrides this. */
  hash(): string {
    return identityOf(this);
  }

  /** Tries `getName()`, the property, chained objects, then `getValueForUndefinedKey`. */
  getValueForKey(key: string): unknown {
    const value = readKey(this, key);
    return value === MISSING ? this.getValueForUndefinedKey(key) : value;
  }

  /** Tries `setName()`, the property, chained objects, then `setValueForUndefinedKey`. */
  setValueForKey(key: string, value: unknown): void {
    if (!writeKey(this, key, value)) this.setValueForUndefinedKey(key, value);
  }

  /** True if the key holds anything but `null` or `undefined`. */
  issetValueForKey(key: string): boolean {
    assertKey(key);
    const value = readStep(this, key);
    return value !== MISSING && value != null;
  }

  getValueForUndefinedKey(key: string): unknown {
    throw new UndefinedKeyError(key, this);
  }

  setValueForUndefinedKey(key: string, _value: unknown): void {
    throw new UndefinedKeyError(key, this);
  }

  /** A step that a CoreObject lacks goes to its `getValueForUndefinedKey`. Any other missing step gives `undefined`. */
  getValueForKeyPath(path: KeyPath): unknown {
    return getPathStrictly(this, path);
  }

  /** Missing steps become plain objects. */
  setValueForKeyPath(path: KeyPath, value: unknown): void {
    setPath(this, path, value);
  }

  /** Adds a method to this instance alone. Refuses a name that is in use. */
  attachMethod<Name extends string, Method extends (this: this, ...parameters: never[]) => unknown>(
    name: Name,
    method: Method,
  ): this & Record<Name, Method> {
    attachMethod(this, name, method);
    return this as this & Record<Name, Method>;
  }

  /** Keys and methods that this object lacks fall through to `other`. Earlier links win. Refuses a cycle. */
  chain<Other extends object>(other: Other): this & Omit<Other, keyof this> {
    chain(this, other);
    return this as this & Omit<Other, keyof this>;
  }

  /** Checks and converts options. `null` and `undefined` count as not given. */
  processParameters<const Spec extends ParameterSpec>(
    spec: Spec,
    input: ParameterInput,
    options?: ParameterOptions,
  ): ProcessedParameters<Spec> {
    return processParameters(this, spec, input, { ...options, factory }) as ProcessedParameters<Spec>;
  }
}

// Through the class's own static, which a subclass may have overridden.
function factory(Class: ClassOf<CoreObject> = CoreObject, config: unknown): CoreObject {
  return (Class as typeof CoreObject).autocreate(config as AutocreateConfig<CoreObject>);
}
