import { invalid, InvalidArgumentError } from '../errors';
import { describeValue } from '../values/describe-value';
import { assertExtensible, isPrototype } from './reflection';

// JavaScript calls these unasked: borrowed, they would serialise or resolve the wrong object.
const NEVER_BORROWED = new Set(['toJSON', 'then']);

const chains = new WeakMap<object, object[]>();

export function chainedTo(target: object): readonly object[] {
  return chains.get(target) ?? [];
}

export function chain(target: object, other: object): void {
  if (typeof other !== 'object' || other === null || isPrototype(other)) {
    throw invalid('What is chained', 'an object, and not a prototype', other);
  }
  if (leadsTo(other, target)) {
    throw new InvalidArgumentError(
      `Chaining ${describeValue(other)} to ${describeValue(target)} would make a cycle. Chain in one direction only.`,
    );
  }
  const links = chains.get(target) ?? startChain(target);
  if (!links.includes(other)) links.push(other);
}

function leadsTo(start: object, goal: object): boolean {
  const reached = new Set([start]);
  for (const link of reached) for (const next of chainedTo(link)) reached.add(next);
  return reached.has(goal);
}

/** Slips a proxy between one instance and its class, so that objects which chain nothing stay ordinary. */
function startChain(target: object): object[] {
  assertExtensible(target, 'chain an object');
  const links: object[] = [];
  const inherited = Object.create(Object.getPrototypeOf(target) as object) as object;
  const holderOf = (name: string | symbol) =>
    typeof name === 'symbol' || NEVER_BORROWED.has(name) || name in inherited
      ? undefined
      : links.find((link) => name in link);

  const fallThrough = new Proxy(inherited, {
    has: (_, name) => name in inherited || holderOf(name) !== undefined,
    get(_, name, receiver): unknown {
      const holder = holderOf(name);
      if (!holder) return Reflect.get(inherited, name, receiver);
      const member: unknown = Reflect.get(holder, name);
      return typeof member === 'function' ? member.bind(holder) : member;
    },
    set(_, name, value, receiver) {
      const holder = holderOf(name);
      return holder ? Reflect.set(holder, name, value) : Reflect.set(inherited, name, value, receiver);
    },
  });
  Object.setPrototypeOf(target, fallThrough);
  chains.set(target, links);
  return links;
}
