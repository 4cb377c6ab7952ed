import { inspect } from 'node:util';
import fc from 'fast-check';
import {
  AsyncField,
  Field,
  getPath,
  InvalidArgumentError,
  MutableField,
  ReadOnlyKeyError,
  UndefinedKeyError,
} from '../src';

describe('Field', () => {
  const field = new Field({ a: 0, b: '', c: false, d: null });

  test('reads, iterates and serialises its data', () => {
    expect(field.getDataForKey('d')).toBeNull();
    expect(field.getDataForKeys(['a', 'b'])).toEqual({ a: 0, b: '' });
    expect([...'abcde'].map((key) => field.issetDataForKey(key))).toEqual([true, true, true, false, false]);
    expect([...field][0]).toEqual(['a', 0]);
    expect(JSON.stringify(field)).toBe('{"a":0,"b":"","c":false,"d":null}');
    expect(new Field(field).data).toEqual(field.data);
    expect(inspect(field)).toBe("Field { a: 0, b: '', c: false, d: null }");
  });

  test.each(['e', 'toString', '__proto__'])('lacks %s', (key) => {
    expect(() => field.getDataForKey(key)).toThrow(UndefinedKeyError);
    expect(() => field.getDataForKeys(['a', key])).toThrow(UndefinedKeyError);
    expect(() => field.setValueForKey(key, 1)).toThrow(UndefinedKeyError);
  });

  test('cannot be changed from outside', () => {
    const source = { a: 1 };
    const copy = new Field(source);
    source.a = 2;
    copy.toJSON().a = 3;
    expect(() => copy.setValueForKey('a', 4)).toThrow(ReadOnlyKeyError);
    expect(() => copy.setValueForKeyPath('data.a', 5)).toThrow(ReadOnlyKeyError);
    expect(copy.data).toEqual({ a: 1 });
  });

  test('a subclass can supply missing data, to keys too', () => {
    class Echo extends Field {
      getDataForUndefinedKey = (key) => `<${key}>`;
    }
    expect([new Echo().getDataForKey('a'), new Echo().getValueForKey('b')]).toEqual(['<a>', '<b>']);
  });

  test('refuses what is not data', () => {
    for (const data of [null, 'ab', 5, new Date(), ['ab'], [[1, 2]]]) {
      expect(() => new Field(data)).toThrow(InvalidArgumentError);
    }
    expect(() => field.getDataForKeys('a')).toThrow(InvalidArgumentError);
  });
});

describe('MutableField', () => {
  test('sets and unsets, and sends only new keys to setDataForUndefinedKey', () => {
    const field = new MutableField({ a: 1, b: 2 });
    const added = jest.spyOn(field, 'setDataForUndefinedKey');
    field.setDataForKeys({ a: 3, c: 4 });
    field.unsetDataForKey('b');
    field.setValueForKeyPath('d.e', 5);
    expect(field.data).toEqual({ a: 3, c: 4, d: { e: 5 } });
    expect(added.mock.calls.map(([key]) => key)).toEqual(['c', 'd']);
  });

  test('its own data comes before that of a chained field', () => {
    const parent = new MutableField({ a: 'parent', b: 'parent' });
    const field = new MutableField({ a: 'child' }).chain(parent);
    expect([field.getValueForKey('a'), field.getValueForKey('b')]).toEqual(['child', 'parent']);
    for (const key of 'abc') field.setValueForKey(key, 1);
    expect(field.data).toEqual({ a: 1, c: 1 });
    expect(parent.data).toEqual({ a: 'parent', b: 1 });
  });

  test('a masquerade is a second name in every method', () => {
    const field = new MutableField();
    field.setKeyMasquerade('colour', 'color');
    field.updateMasqueradedKeys({ hue: 'colour' });
    expect(getPath(field, 'hue', 'none')).toBe('none');
    field.setDataForKey('hue', 'red');
    expect(field.data).toEqual({ color: 'red' });
    expect(field.getDataForKeys(['colour', 'hue'])).toEqual({ colour: 'red', hue: 'red' });
    expect([field.issetDataForKey('hue'), field.getValueForKey('hue')]).toEqual([true, 'red']);
    field.unsetDataForKey('colour');
    field.updateMasqueradedKeys({ hue: null });
    expect([field.data, field.masqueradedKeys]).toEqual([{}, { colour: 'color' }]);
  });

  test('masquerades that loop or hide data are refused whole', () => {
    const field = new MutableField({ taken: 1 });
    expect(() => field.setKeyMasquerade('a', 'a')).toThrow('cycle');
    expect(() => field.updateMasqueradedKeys({ fine: 'x', a: 'b', b: 'a' })).toThrow('cycle');
    expect(() => field.updateMasqueradedKeys({ fine: 'x', taken: 'b' })).toThrow('hide');
    expect(() => field.updateMasqueradedKeys({ a: 5 })).toThrow(InvalidArgumentError);
    expect(field.masqueradedKeys).toEqual({});
  });

  test('one that holds itself can be inspected', () => {
    const field = new MutableField();
    field.setDataForKey('self', field);
    expect(inspect(field, { depth: null })).toContain('self: MutableField');
  });

  test('any key survives a trip through JSON', () => {
    const key = fc.oneof(fc.string(), fc.constantFrom('__proto__', 'constructor', 'toJSON', 'data'));
    fc.assert(
      fc.property(key, fc.integer(), (name, value) => {
        const field = new MutableField();
        field.setDataForKey(name, value);
        expect([...new Field(JSON.parse(JSON.stringify(field)))]).toEqual([[name, value]]);
      }),
    );
  });
});

test('an AsyncField resolves masquerades for its subclass', async () => {
  class Remote extends AsyncField {
    async getDataForKey(key) {
      return `read ${this.resolveKey(key)}`;
    }
  }
  const remote = new Remote();
  remote.setKeyMasquerade('colour', 'color');
  expect(await remote.getDataForKey('colour')).toBe('read color');
  expect(remote.masqueradedKeys).toEqual({ colour: 'color' });
  expect(() => remote.setKeyMasquerade('color', 'colour')).toThrow('cycle');
});
