import { invalid, InvalidArgumentError } from '../errors';
import { describeValue } from '../values/describe-value';
import { assertExtensible, defineData } from './reflection';

const methodGetters = new WeakSet<object>();

export function attachMethod(target: object, name: string, method: unknown): void {
  if (typeof name !== 'string' || name === '') throw invalid('A method name', 'a string that is not empty', name);
  if (typeof method !== 'function') throw invalid(`The method ${describeValue(name)}`, 'a function', method);
  if (name in target) {
    throw new InvalidArgumentError(
      `Cannot attach ${describeValue(name)}: ${describeValue(target)} already has that member. Choose another name.`,
    );
  }
  addMethod(target, name, method);
}

/** Gives one instance a method that `Object.keys` and `JSON.stringify` do not see. */
export function addMethod(target: object, name: string, method: unknown): void {
  assertExtensible(target, `add the method ${describeValue(name)}`);
  const get = () => method;
  methodGetters.add(get);
  // Data assigned over a plain hidden property would stay hidden, and a model would never save it.
  const set = (value: unknown) => void defineData(target, name, value);
  Object.defineProperty(target, name, { get, set, configurable: true });
}

/** Leaves the name alone if data has taken the method's place. */
export function removeMethod(target: object, name: string): void {
  if (isAddedMethod(Object.getOwnPropertyDescriptor(target, name))) Reflect.deleteProperty(target, name);
}

export function isAddedMethod(descriptor: { get?: object } | undefined): boolean {
  return descriptor?.get !== undefined && methodGetters.has(descriptor.get);
}
