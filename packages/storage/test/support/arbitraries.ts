import fc from 'fast-check';

const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('\0'));
const date = fc.date({
  min: new Date('0001-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});
const real = fc
  .oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc
      .tuple(fc.integer(), fc.integer({ min: -30, max: 40 }))
      .map(([digits, exponent]) => Number(`${digits}e${exponent}`)),
    fc
      .tuple(fc.double({ min: 1, max: 10, noNaN: true }), fc.integer({ min: -20, max: 25 }))
      .map(([n, exponent]) => n * 10 ** exponent),
  )
  .map((value) => value + 0);
const bigint = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const binary = fc.uint8Array({ maxLength: 100, size: 'max' }).map((bytes) => Buffer.from(bytes));
const key = fc.oneof(fc.string(), fc.constantFrom('__proto__', '$medusa', 'value', 'constructor'));

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.boolean(),
      real,
      fc.string({ unit: 'binary' }),
      date,
      fc.bigInt(),
      binary,
      fc.constantFrom('date', 'object'),
    ),
    fc.array(fc.option(tie('json')), { maxLength: 4 }),
    fc.array(fc.tuple(key, fc.option(tie('json'))), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

export const VALUES = {
  boolean: fc.boolean(),
  integer: fc.maxSafeInteger(),
  real,
  bigint,
  text,
  date,
  binary,
  json,
  day: date.map((value) => value.toISOString().slice(0, 10)),
  decimal: fc
    .tuple(fc.bigInt({ min: -(10n ** 15n), max: 10n ** 15n }), fc.nat(99))
    .map(([whole, cents]) => `${whole}.${String(cents).padStart(2, '0')}`),
};

export const EXAMPLES = {
  boolean: [true, false],
  integer: [0, -1, 2 ** 31, 2 ** 53 - 1, -(2 ** 53 - 1)],
  real: [
    0,
    5,
    0.1 + 0.2,
    -1.5,
    1e15,
    1e21,
    1e23,
    1e-6,
    1e-7,
    -1.25e-9,
    1e-15,
    1e-16,
    2 ** 53,
    2 ** 62,
    123456789012345680000,
    5e-324,
    Number.MAX_VALUE,
  ],
  bigint: [0n, 7n, 2n ** 62n + 1n, 2n ** 63n - 1n, -(2n ** 63n)],
  text: [
    '',
    '00501',
    '4.00',
    '["x"]',
    'NULL',
    ' a ',
    '😀',
    'a\\b"c\'d',
    '{1,2}',
    '\n\t\u0001\u001f\u007f\u2028/',
    '?',
    '\ufeffx',
  ],
  date: [
    new Date(0),
    new Date('2024-03-31T01:30:00.001Z'),
    new Date('0001-01-01T00:00:00Z'),
    new Date('1582-10-10T12:00:00Z'),
    new Date('9999-12-31T23:59:59.999Z'),
  ],
  binary: [Buffer.alloc(0), Buffer.from([0, 255, 92, 39]), Buffer.alloc(200, 7)],
  json: [
    [],
    {},
    { b: 1, a: 2 },
    '5',
    5,
    { $medusa: 'date', value: 'x' },
    ['\0', '\ud800'],
    { at: new Date(1), n: 2n ** 70n },
  ],
  day: ['2024-02-29', '0001-01-01', '9999-12-31'],
  decimal: ['0.00', '-0.10', '19.90', '9999999999999999.99'],
};
