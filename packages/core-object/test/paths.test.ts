import fc from 'fast-check';
import {
  CoreObject,
  getPath,
  InvalidArgumentError,
  MutableField,
  ReadOnlyKeyError,
  setPath,
  UndefinedKeyError,
} from '../src';

const make = (data = {}) => Object.assign(new CoreObject(), data);

test('walks CoreObjects, plain objects, arrays and Maps', () => {
  const tag = make({ name: 'a' });
  const root = make({ owner: { tags: [tag], byId: new Map([[7, { 'x.y': 1 }]]) } });
  root.setValueForKeyPath('owner.tags.0.name', 'b');
  root.setValueForKeyPath('owner.byId.7.z', 2);
  root.setValueForKeyPath('owner.byId.new.z', 3);
  expect(tag.name).toBe('b');
  expect(root.getValueForKeyPath('owner.tags.0.name')).toBe('b');
  expect(root.getValueForKeyPath('owner.tags.length')).toBe(1);
  expect(root.getValueForKeyPath(['owner', 'byId', 7, 'x.y'])).toBe(1);
  expect(Object.fromEntries(root.owner.byId)).toEqual({ 7: { 'x.y': 1, z: 2 }, new: { z: 3 } });
});

test('a missing step gives the fallback, and only getValueForKeyPath lets a CoreObject object', () => {
  const root = make({ a: { zero: 0, empty: '', no: false, nothing: null } });
  expect(['zero', 'empty', 'no', 'nothing'].map((key) => getPath(root, ['a', key], 9))).toEqual([0, '', false, null]);
  expect(['b', 'b.c', 'a.b', 'a.nothing.c', 'a.zero.c'].map((path) => getPath(root, path, 9))).toEqual([9, 9, 9, 9, 9]);
  expect(getPath(null, 'a', 9)).toBe(9);
  expect(root.getValueForKeyPath('a.b.c')).toBeUndefined();
  expect(() => root.getValueForKeyPath('b.c')).toThrow(UndefinedKeyError);
  expect(() => root.setValueForKeyPath('b.c', 1)).toThrow(UndefinedKeyError);
});

test('a getter that fails is not reported as missing', () => {
  expect(() => getPath(make({ getA: () => make().getValueForKey('b') }), 'a', 9)).toThrow('"b"');
});

test('missing steps become plain objects, never sparse arrays', () => {
  const target = { gone: null };
  setPath(target, 'users.900.on', true);
  setPath(target, 'gone.a', 1);
  expect(target).toStrictEqual({ gone: { a: 1 }, users: { 900: { on: true } } });
});

test('an array grows by one at a time', () => {
  const target = { list: ['a'] };
  setPath(target, 'list.1', 'b');
  for (const key of ['900', '-1', '01', 'length', 'name', 'push.x']) {
    expect(() => setPath(target, `list.${key}`, 0)).toThrow('An array index must be 0 to 2');
  }
  expect(target).toStrictEqual({ list: ['a', 'b'] });
});

test.each([0, '', false, () => 1, Promise.resolve({})])('never overwrites or writes into the step %p', (step) => {
  const target = { a: step };
  expect(() => setPath(target, 'a.b.c', 1)).toThrow(/Cannot set "a.b.c": "a" is /);
  expect(target.a).toBe(step);
});

test('a frozen object refuses old and new keys', () => {
  for (const path of ['a', 'b.c']) expect(() => setPath(Object.freeze({ a: 1 }), path, 2)).toThrow(ReadOnlyKeyError);
});

test.each([[''], ['a..b'], ['a.'], [undefined], [7], [[null]], [[['__proto__'], 'x']]])(
  'refuses the path %j',
  (path) => {
    expect(() => getPath({}, path)).toThrow(InvalidArgumentError);
    expect(() => setPath({}, path, 1)).toThrow(InvalidArgumentError);
  },
);

test('an empty list of keys reads the target and cannot be set', () => {
  expect(getPath(5, [])).toBe(5);
  expect(() => setPath({}, [], 1)).toThrow('at least one key');
});

describe.each(['__proto__.x', 'constructor.prototype.x', 'constructor.x', 'toString.x'])('%s', (path) => {
  afterEach(() => {
    for (const value of [{}, [], new Map(), make(), Object, Array, CoreObject, {}.toString, [].toString]) {
      expect(value.x).toBeUndefined();
    }
  });

  test.each([() => ({}), () => new Map(), () => new MutableField(), () => new (class {})()])(
    'is data on %#',
    (create) => {
      const target = create();
      const prototype = Object.getPrototypeOf(target);
      expect(getPath(target, path.slice(0, -2))).toBeUndefined();
      setPath(target, path, 1);
      expect(getPath(target, path)).toBe(1);
      expect(Object.getPrototypeOf(target)).toBe(prototype);
    },
  );

  test('is refused on a CoreObject and an array', () => {
    expect(() => make().setValueForKeyPath(path, 1)).toThrow(UndefinedKeyError);
    expect(() => setPath([], path, 1)).toThrow(InvalidArgumentError);
  });
});

test('a class or prototype held as data is not walked', () => {
  const target = { Class: Object, prototype: Object.prototype };
  expect(() => setPath(target, 'Class.prototype.x', 1)).toThrow(InvalidArgumentError);
  expect(() => setPath(target, 'prototype.x', 1)).toThrow(InvalidArgumentError);
  expect(getPath(target, 'Class.prototype')).toBeUndefined();
});

test('whatever is set is read back, as one key at each level', () => {
  const key = fc.oneof(fc.string(), fc.nat(), fc.constantFrom('__proto__', 'constructor', 'prototype', 'toString'));
  fc.assert(
    fc.property(fc.array(key, { minLength: 1 }), fc.integer(), (keys, value) => {
      const target = {};
      setPath(target, keys, value);
      expect(getPath(target, keys)).toBe(value);
      expect(JSON.stringify(target)).toBe(
        keys.reduceRight((json, name) => `{${JSON.stringify(`${name}`)}:${json}}`, value),
      );
    }),
  );
});
