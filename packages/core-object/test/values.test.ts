import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import * as core from '../src';

const { describeValue, isPlainObject, MedusaError, MissingPeerError } = core;

describe('isPlainObject', () => {
  test('accepts literals from any realm, and objects with no prototype', () => {
    const plain = [{}, { constructor: 1 }, Object.create(null), runInNewContext('({})')];
    expect(plain.map(isPlainObject)).toEqual([true, true, true, true]);
  });

  test('refuses everything else', () => {
    const derived = [Object.create({}), Object.create(Object.create(null))];
    const others = [null, undefined, 'x', 1, [], new Date(), new Map(), () => 1, new (class {})(), ...derived];
    expect(others.filter(isPlainObject)).toEqual([]);
  });
});

describe('describeValue', () => {
  test.each([
    ['12', '"12"'],
    [12, '12'],
    [-0, '-0'],
    [12n, '12n'],
    [undefined, 'undefined'],
    [null, 'null'],
    [Symbol('s'), 'Symbol(s)'],
    [() => 1, 'a function'],
    [[1], 'an array of 1 item'],
    [Buffer.alloc(2), 'a Buffer of 2 bytes'],
    [new Date(0), 'a Date (1970-01-01T00:00:00.000Z)'],
    [new Date(NaN), 'an invalid Date'],
    [{ password: 'hunter2' }, 'an object'],
    [new Map(), 'an instance of Map'],
    ['a\n\u001b\u202e', '"a\\n\\u001b\\u202e"'],
    ['x'.repeat(61), `"${'x'.repeat(60)}…" (61 characters)`],
    ['redis://sam:hun@ter/2@host/0', '"redis://sam:***@host/0"'],
    ['redis://:hunter2@host', '"redis://:***@host"'],
    ['db?password=hunter2&a=1', '"db?password=***&a=1"'],
    ['redis://host:6379/0', '"redis://host:6379/0"'],
  ])('case %#', (value, text) => expect(describeValue(value)).toBe(text));

  test('masks a password that runs past the cut', () => {
    for (const length of [100, 10_000]) expect(describeValue(`db://u:${'z'.repeat(length)}@h`)).not.toContain('z');
  });

  test('never throws, and stays on one short line', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(describeValue(proxy)).toBe('an object');
    const anything = fc.anything({ withBigInt: true, withDate: true, withMap: true, withNullPrototype: true });
    fc.assert(fc.property(anything, (value) => /^.{1,400}$/.test(describeValue(value))));
  });
});

describe('errors', () => {
  test('a missing peer names the install command and keeps its cause', () => {
    const cause = new Error('not found');
    const error = new MissingPeerError('ioredis', 'The Redis cache', { cause });
    expect(error).toMatchObject({ name: 'MissingPeerError', packageName: 'ioredis', cause });
    expect(error.message).toMatch(/^The Redis cache needs .* npm install ioredis$/);
  });

  test.each([
    [new core.InvalidArgumentError('bad'), 'INVALID_ARGUMENT'],
    [new MissingPeerError('pg', 'PostgreSQL'), 'MISSING_PEER'],
    [new core.UndefinedKeyError('a'), 'UNDEFINED_KEY'],
    [new core.ReadOnlyKeyError('a', {}), 'READ_ONLY_KEY'],
    [new core.UndefinedEventError('onA', {}), 'UNDEFINED_EVENT'],
  ])('error %# is a MedusaError with a stable code', (error, code) => {
    expect(error).toBeInstanceOf(MedusaError);
    expect(error.code).toBe(code);
  });
});
