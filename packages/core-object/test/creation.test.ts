import fc from 'fast-check';
import { CoreObject, InvalidArgumentError, ParameterType as Type, UndefinedKeyError } from '../src';

class Store extends CoreObject {}
class Disk extends Store {
  constructor(config) {
    super();
    this.config = config;
  }
}
class Memory extends Store {
  size = 1;
}
Store.registerClass('disk', Disk);
Store.registerClass('Memory', Memory);

describe('autocreate', () => {
  test('passes an instance through, and builds a class or a name', () => {
    const memory = new Memory();
    expect(Store.autocreate(memory)).toBe(memory);
    for (const config of [Memory, 'memory', 'MEMORY']) expect(Store.autocreate(config)).toBeInstanceOf(Memory);
  });

  test('gives a URI to the constructor', () => {
    expect(Store.autocreate('disk:///tmp?a=1').config).toBe('disk:///tmp?a=1');
    expect(Disk.autocreate(new URL('disk:///tmp')).config).toBe('disk:///tmp');
  });

  test('gives options to a constructor that takes them, and otherwise sets them by key', () => {
    expect(Store.autocreate({ class: 'disk', a: 1 }).config).toEqual({ a: 1 });
    expect(Store.autocreate({ class: class extends Disk {}, a: 1 }).config).toEqual({ a: 1 });
    expect(Store.autocreate({ class: Memory, size: 5 }).size).toBe(5);
    expect(Memory.autocreate({ size: 6 }).size).toBe(6);
    expect(() => Memory.autocreate({ sise: 6 })).toThrow(UndefinedKeyError);
  });

  test('an unknown scheme lists the known ones and shows no more of the URI', () => {
    expect(() => Store.autocreate('redis://sam:hunter2@host')).toThrow(
      new InvalidArgumentError('No Store is registered as "redis". Use one of: disk, memory.'),
    );
    expect(() => CoreObject.autocreate('disk')).toThrow('registerClass');
  });

  test.each([
    [undefined],
    [5],
    [[]],
    [Date],
    [{ class: Date }],
    [{ class: 5 }],
    ['disk'],
    [new Disk()],
    ['constructor'],
  ])('refuses what is not of the class (%#)', (config) =>
    expect(() => Memory.autocreate(config)).toThrow(InvalidArgumentError),
  );

  test('registerClass checks its arguments', () => {
    expect(() => Store.registerClass('a:b', Disk)).toThrow(InvalidArgumentError);
    expect(() => Store.registerClass('date', Date)).toThrow('Store or a subclass of it, got "Date"');
  });
});

describe('processParameters', () => {
  const run = (spec, input, options?) => new CoreObject().processParameters(spec, input, options);
  const one = (rule, value) => run({ level: rule }, { level: value }).level;

  test('there are ten types', () => {
    expect(Object.keys(Type).join(' ')).toBe('Any Boolean Char Enum Integer Real String User Autocreate Autochain');
  });

  test.each([
    [{ type: Type.Any }, [1], [1]],
    [{ type: Type.Boolean }, 'ON', true],
    [{ type: Type.Boolean, default: true }, 0, false],
    [{ type: Type.Boolean, default: true }, false, false],
    [{ type: Type.Char }, '😀', '😀'],
    [{ type: Type.Enum, values: ['a', 0] }, '0', 0],
    [{ type: Type.Integer, default: 2, min: 0 }, 0, 0],
    [{ type: Type.Integer, max: 8 }, '08', 8],
    [{ type: Type.Integer, radix: 8 }, '0750', 0o750],
    [{ type: Type.Integer, radix: 16 }, '-0xff', -255],
    [{ type: Type.Integer, default: 2 }, null, 2],
    [{ type: Type.Integer }, undefined, undefined],
    [{ type: Type.Real }, '-1.5e2', -150],
    [{ type: Type.String, default: 'x' }, '', ''],
    [{ type: Type.String, max: 1 }, '😀', '😀'],
    [{ type: Type.String }, 5, '5'],
    [{ type: Type.User, convert: (text) => text.split(',') }, 'a,b', ['a', 'b']],
  ])('%j takes %j', (rule, value, result) => expect(one(rule, value)).toEqual(result));

  test.each([
    [{ type: Type.Boolean }, ['', 'maybe', 2, {}]],
    [{ type: Type.Char }, ['', 'ab', 1]],
    [{ type: Type.Enum, values: ['a'] }, ['A', ['a']]],
    [{ type: Type.Integer }, ['', ' 1', '1x', '1.5', '1e3', 1.5, NaN, true, '9007199254740992']],
    [{ type: Type.Integer, radix: 8 }, ['8']],
    [{ type: Type.Real, min: 0, max: 1 }, ['', '0x1', 'NaN', Infinity, -0.1, '1.1']],
    [{ type: Type.String, min: 1, max: 2 }, ['', 'abc', {}, NaN]],
    [{ type: Type.Any, required: true }, [undefined, null]],
    [{ type: Type.Autocreate, class: Store }, ['nope', 5]],
    [{ type: 'date' }, [1]],
  ])('%j refuses %j by name', (rule, values) => {
    for (const value of values) {
      expect(() => one(rule, value)).toThrow(InvalidArgumentError);
      expect(() => one(rule, value)).toThrow('level');
    }
  });

  test('a message shows the input and the valid form', () => {
    expect(() => one({ type: Type.Integer, min: 0, max: 8 }, '12')).toThrow(
      'level must be an integer from 0 to 8, got "12"',
    );
    expect(() => one({ type: Type.Integer, radix: 8, max: 0o777 }, '9')).toThrow('in base 8 up to 777');
  });

  test("a converter's failure is kept as the cause", () => {
    const convert = (text) => new URL(text);
    expect(() => one({ type: Type.User, convert }, 'x')).toThrow(
      expect.objectContaining({
        code: 'INVALID_ARGUMENT',
        cause: expect.objectContaining({ code: 'ERR_INVALID_URL' }),
      }),
    );
  });

  test('reads objects, Maps and URLSearchParams, and refuses doubt', () => {
    const spec = { a: { type: Type.Integer, default: 0 }, toString: { type: Type.Any } };
    for (const input of [{ a: 1 }, new Map([['a', 1]]), new URLSearchParams('a=1')]) {
      expect(Object.values(run(spec, input))).toEqual([1, undefined]);
    }
    expect(run(spec, undefined).a).toBe(0);
    expect(run(spec, { b: 1 }, { unknown: 'ignore' }).a).toBe(0);
    expect(() => run(spec, { constructor: 1 })).toThrow(
      'Unknown parameter "constructor". Known parameters: a, toString.',
    );
    expect(() => run(spec, new URLSearchParams('a=1&a=2'))).toThrow('twice');
    expect(() => run(spec, 'a=1')).toThrow(InvalidArgumentError);
  });

  test('builds values and defaults, and chains only when all is well', () => {
    expect(one({ type: Type.Autocreate, class: Store, default: 'memory' }, undefined)).toBeInstanceOf(Memory);
    const owner = new CoreObject();
    const spec = { store: { type: Type.Autochain, class: Store }, n: { type: Type.Integer } };
    expect(() => owner.processParameters(spec, { store: 'memory', n: 'x' })).toThrow(InvalidArgumentError);
    expect(owner.issetValueForKey('size')).toBe(false);
    owner.processParameters(spec, { store: { class: 'memory', size: 3 } });
    expect(owner.getValueForKey('size')).toBe(3);
  });

  test('printed numbers read back', () => {
    fc.assert(
      fc.property(fc.maxSafeInteger(), fc.constantFrom(2, 8, 10, 16), (number, radix) => {
        return one({ type: Type.Integer, radix }, number.toString(radix)) === number;
      }),
    );
    const real = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(fc.property(real, (number) => one({ type: Type.Real }, String(number)) === number));
  });
});
