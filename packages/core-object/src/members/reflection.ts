import { InvalidArgumentError } from '../errors';
import { describeValue } from '../values/describe-value';
import { isObjectPrototype } from '../values/is-plain-object';

export type Method = (...parameters: unknown[]) => unknown;

/** Finds a member short of `Object.prototype`. Runs no getter and no `get` trap, and sees no chained object. */
export function findMember(target: object, name: string): PropertyDescriptor | undefined {
  let holder: object | null = target;
  while (holder !== null && !isObjectPrototype(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return descriptor;
    holder = Object.getPrototypeOf(holder) as object | null;
  }
  return undefined;
}

export function findMethod(target: object, name: string): Method | undefined {
  const member: unknown = findMember(target, name) && Reflect.get(target, name);
  return typeof member === 'function' ? (member as Method) : undefined;
}

/** Unlike an assignment, this runs no inherited setter, so `__proto__` is a name like any other. */
export function defineData(target: object, name: string, value: unknown): boolean {
  return Reflect.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}

export function isPrototype(value: object): boolean {
  const constructor: unknown = Object.getOwnPropertyDescriptor(value, 'constructor')?.value;
  return typeof constructor === 'function' && constructor.prototype === value;
}

export function assertExtensible(target: object, action: string): void {
  if (!Object.isExtensible(target)) {
    throw new InvalidArgumentError(
      `Cannot ${action}: ${describeValue(target)} is frozen or sealed. Do so before that.`,
    );
  }
}
