import { Component, CoreObject, InvalidArgumentError, ReadOnlyKeyError, UndefinedKeyError } from '../src';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;
const make = (data = {}) => Object.assign(new CoreObject(), data);

describe('identity', () => {
  test('is stable, unique, and leaves the instance empty', () => {
    const object = new Component();
    expect(Reflect.ownKeys(object)).toEqual([]);
    expect(object.uuid).toMatch(UUID);
    expect(object.hash()).toBe(object.uuid);
    expect(object.uuid).not.toBe(new Component().uuid);
    expect(Reflect.ownKeys(object)).toEqual([]);
    expect(Object.freeze(make()).uuid).toMatch(UUID);
  });

  test('data may be named uuid, hash or chain', () => {
    const object = make({ uuid: 'mine', hash: 'abc', chain: 'gold' });
    expect(JSON.stringify(object)).toBe('{"uuid":"mine","hash":"abc","chain":"gold"}');
    expect(['uuid', 'hash', 'chain'].map((key) => object.getValueForKey(key))).toEqual(['mine', 'abc', 'gold']);
    expect(CoreObject.prototype.hash.call(object)).toMatch(UUID);
    object.processParameters({ link: { type: 'autochain' } }, { link: make({ far: 1 }) });
    expect(object.getValueForKey('far')).toBe(1);
    expect(() => Object.assign(Object.freeze(make()), { uuid: 'x' })).toThrow(ReadOnlyKeyError);
  });
});

describe('keys', () => {
  class Person extends CoreObject {
    name = 'ada';
    age = 36;
    getName() {
      return this.name.toUpperCase();
    }
    setName(name) {
      this.name = name.trim();
    }
    get initial() {
      return this.name[0];
    }
    get() {
      return 'not an accessor';
    }
  }

  test('an accessor method comes before the property', () => {
    const person = new Person();
    person.setValueForKey('name', ' grace ');
    person.setValueForKey('age', 85);
    expect({ ...person }).toEqual({ name: 'grace', age: 85 });
    expect(['name', 'age', 'initial'].map((key) => person.getValueForKey(key))).toEqual(['GRACE', 85, 'g']);
    expect(() => person.setValueForKey('initial', 'x')).toThrow(ReadOnlyKeyError);
  });

  test.each(['nope', '', 'getName', 'constructor', '__proto__', 'toString', 'valueForKey'])('%j is no key', (key) => {
    const person = new Person();
    expect(() => person.getValueForKey(key)).toThrow(UndefinedKeyError);
    expect(() => person.setValueForKey(key, {})).toThrow(`"${key}" is not defined on an instance of Person`);
    expect(person.issetValueForKey(key)).toBe(false);
  });

  test('a key must be a string', () => {
    for (const method of ['getValueForKey', 'setValueForKey', 'issetValueForKey']) {
      expect(() => make()[method](undefined)).toThrow('A key must be a string, got undefined');
    }
  });

  test("0, '' and false are set values; null and undefined are not", () => {
    const object = make({ a: 0, b: '', c: false, d: null, e: undefined });
    expect([...'abcde'].map((key) => object.issetValueForKey(key))).toEqual([true, true, true, false, false]);
    expect([...'abcde'].map((key) => object.getValueForKey(key))).toEqual([0, '', false, null, undefined]);
  });

  test('a subclass can answer undefined keys', () => {
    const store = new Map();
    class Open extends CoreObject {
      getValueForUndefinedKey = (key) => store.get(key);
      setValueForUndefinedKey = (key, value) => store.set(key, value);
    }
    const open = new Open();
    open.setValueForKeyPath('a.b', 1);
    expect(store.get('a')).toEqual({ b: 1 });
    expect([open.issetValueForKey('a'), open.issetValueForKey('z')]).toEqual([true, false]);
  });

  test("a getter's own failure is not taken for an unset key", () => {
    const object = make({ getTotal: () => make().getValueForKey('price') });
    expect(() => object.issetValueForKey('total')).toThrow('"price"');
  });

  test('a prototype that answers every name is not mistaken for accessors', () => {
    const object = make({ name: 'ada' });
    Object.setPrototypeOf(object, new Proxy(new CoreObject(), { get: (base, name) => base[name] ?? (() => 'magic') }));
    expect(object.getName()).toBe('magic');
    expect(object.getValueForKey('name')).toBe('ada');
    expect(object.issetValueForKey('other')).toBe(false);
  });
});

describe('attachMethod', () => {
  test('adds a hidden method to one instance', () => {
    const object = make({ n: 2 }).attachMethod('times', function (factor) {
      return this.n * factor;
    });
    expect(object.times(4)).toBe(8);
    expect(Object.keys(object)).toEqual(['n']);
    expect('times' in make()).toBe(false);
    expect(object.issetValueForKey('times')).toBe(false);
  });

  test('an attached accessor serves its key', () => {
    const object = make().attachMethod('getSize', () => 3);
    expect(object.getValueForKey('size')).toBe(3);
  });

  test('data assigned over the method is ordinary data', () => {
    const object = make().attachMethod('slug', () => 1);
    object.slug = 'text';
    expect({ ...object }).toEqual({ slug: 'text' });
  });

  test.each(['hash', 'toString', '__proto__', 'n', 'twice'])('refuses to replace %s', (name) => {
    const object = make({ n: 1 }).attachMethod('twice', () => 2);
    expect(() => object.attachMethod(name, () => 0)).toThrow('already has that member');
  });

  test('refuses bad arguments and frozen objects', () => {
    expect(() => make().attachMethod('', () => 0)).toThrow(InvalidArgumentError);
    expect(() => make().attachMethod('a', 1)).toThrow('must be a function, got 1');
    expect(() => Object.freeze(make()).attachMethod('a', () => 0)).toThrow('frozen');
  });
});

describe('chain', () => {
  class Counter extends CoreObject {
    #count = 0;
    step = 1;
    getName = () => 'counter';
    next() {
      return (this.#count += this.step);
    }
  }

  test('keys, properties and methods fall through, and own ones win', () => {
    const counter = new Counter();
    const object = make({ name: 'mine' }).chain(counter);
    object.setValueForKey('step', 5);
    expect(object.next()).toBe(5);
    object.step = 2;
    expect([counter.step, object.step, object.getValueForKey('step')]).toEqual([2, 2, 2]);
    expect(object.getValueForKey('name')).toBe('mine');
    expect(object.uuid).not.toBe(counter.uuid);
    object.fresh = true;
    expect(Object.keys(object)).toEqual(['name', 'fresh']);
    expect(object).toBeInstanceOf(CoreObject);
    expect(object.constructor).toBe(CoreObject);
    expect('next' in make()).toBe(false);
    expect(() => object.getValueForKey('nope')).toThrow(UndefinedKeyError);
    expect(() => object.setValueForKey('nope', 1)).toThrow(UndefinedKeyError);
  });

  test('earlier links win, and later changes to a link show', () => {
    const first = make({ a: 1 });
    const object = make().chain(first).chain({ a: 2, b: 3 });
    const set = jest.fn();
    first.attachMethod('late', () => 'late').chain(make({ deep: 4, setSecret: set }));
    object.setValueForKey('secret', 5);
    expect(['a', 'b', 'deep'].map((key) => object.getValueForKey(key))).toEqual([1, 3, 4]);
    expect(object.late()).toBe('late');
    expect(set).toHaveBeenCalledWith(5);
  });

  test('a link does not stand in for the object in JSON or await', async () => {
    const object = make({ a: 1 }).chain({ toJSON: () => 'link', then: (resolve) => resolve('link') });
    expect(JSON.stringify(object)).toBe('{"a":1}');
    expect(await object).toBe(object);
  });

  test('refuses cycles, prototypes and frozen objects', () => {
    const [a, b, c] = [make(), make(), make()];
    a.chain(b.chain(c));
    expect(() => a.chain(a)).toThrow('cycle');
    expect(() => c.chain(a)).toThrow('cycle');
    for (const other of [null, 'x', Array.prototype]) expect(() => a.chain(other)).toThrow(InvalidArgumentError);
    expect(() => Object.freeze(make()).chain({})).toThrow('frozen');
  });
});
