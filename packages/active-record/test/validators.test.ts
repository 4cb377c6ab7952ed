import fc from 'fast-check';
import { FormModel } from '../src';
import { failure, thrownBy } from './support/database';

function formWith(rule, value, others = {}) {
  const Form = Object.assign(class Form extends FormModel {}, { rules: [['it', ...rule]] });
  return Object.assign(new Form(), { it: value }, others);
}

async function errorsOf(rule, value, others?) {
  const form = formWith(rule, value, others);
  await form.validate();
  return form.getErrors('it');
}

const file = (name, size, type = 'image/png') => new File([Buffer.alloc(size)], name, { type });
const HOSTILE = [{}, ['a'], { toString: 1 }, Object.create(null)];

// The rule, values that pass, values that fail, and the message for the first of those.
const CASES = [
  [['required'], ['a', 0, false], [undefined, null, '', '  ', []], 'It cannot be blank.'],
  [['required', { trim: false }], [' '], [''], 'It cannot be blank.'],
  [['required', { requiredValue: 1 }], [1, '1', true], [0, 'yes', undefined], 'It must be 1.'],
  [['required', { requiredValue: 1, strict: true }], [1], ['1'], 'It must be 1.'],
  [
    ['length', { max: 2 }],
    ['😀😀', 12, '', null],
    ['😀😀😀', 123, ...HOSTILE],
    'It is too long (maximum is 2 characters).',
  ],
  [['length', { min: 2, allowEmpty: false }], ['ab'], ['😀', '', null], 'It is too short (minimum is 2 characters).'],
  [['length', { is: 1 }], ['😀'], ['ab'], 'It is of the wrong length (should be 1 characters).'],
  [['length', { min: 2, tooShort: '{attribute}: {value} < {min}' }], [], ['$'], 'It: $ < 2'],
  [['match', { pattern: /^\d+$/g }], ['12', '12', 3], ['1a', ...HOSTILE], 'It is invalid.'],
  [['match', { pattern: /admin/, not: true }], ['ada'], ['admin', ...HOSTILE], 'It is invalid.'],
  [
    ['email'],
    ['a@example.com', "o'b+c@mail.example.co", `${'a'.repeat(242)}@example.com`],
    [
      'a@b',
      'a b@example.com',
      'a@@example.com',
      'a@example.com\n',
      '.a@example.com',
      'a@-x.com',
      'a@bücher.example',
      `${'a'.repeat(243)}@example.com`,
      5,
      ...HOSTILE,
    ],
    'It is not a valid email address.',
  ],
  [
    ['email', { allowName: true, validateIDN: true }],
    ['Ada <a@bücher.example>'],
    ['Ada <a@>', 'A\nBcc: x <a@example.com>'],
    'It is not a valid email address.',
  ],
  [
    ['url'],
    ['https://example.com', 'HTTP://a.example.com:8080/x?y#z', 'https://example.com/'.padEnd(2000, 'x')],
    [
      'example.com',
      'javascript://example.com/%0Aalert(1)',
      'http://a',
      'http://example.com/a b',
      'http://example.com@x.example',
      'https://example.com/'.padEnd(2001, 'x'),
      ...HOSTILE,
    ],
    'It is not a valid URL.',
  ],
  [['url', { validSchemes: ['ftp'] }], ['ftp://example.com'], ['http://example.com'], 'It is not a valid URL.'],
  [
    ['numerical'],
    [1.5, '-1.5e3', ' 2 ', '.5', 3n],
    ['1,5', '0x10', ' ', NaN, Infinity, '1e999', true, ...HOSTILE],
    'It must be a number.',
  ],
  [['numerical', { integerOnly: true }], [3, '+3'], [1.5, '1e3', '3.0'], 'It must be an integer.'],
  [['numerical', { min: 0 }], [0], ['-1'], 'It is too small (minimum is 0).'],
  [
    ['numerical', { max: 2n ** 53n }],
    ['9007199254740992'],
    ['9007199254740993'],
    'It is too big (maximum is 9007199254740992).',
  ],
  [['boolean'], [true, false, 1, '0', 'true'], ['yes', 2, ...HOSTILE], 'It must be either 1 or 0.'],
  [['boolean', { trueValue: 'y', falseValue: 'n', strict: true }], ['y', 'n'], [true], 'It must be either y or n.'],
  [['in', { range: [0, 1, 'a'] }], ['1', 0, 'a'], ['b', 'A', 2, ...HOSTILE], 'It is not in the list.'],
  [['in', { range: [1], strict: true }], [1], ['1'], 'It is not in the list.'],
  [['in', { range: ['root'], not: true }], ['ada'], ['root', ['root']], 'It is in the list.'],
  [['compare', { compareValue: '1000' }], ['1000', 1000], ['1e3', '', ...HOSTILE], 'It must be repeated exactly.'],
  [['compare', { compareValue: 1, operator: '!=', strict: true }], ['1'], [1], 'It must not be equal to "1".'],
  [
    ['compare', { compareValue: 9, operator: '>' }],
    ['10'],
    [9, 'abc', null, ...HOSTILE],
    'It must be greater than "9".',
  ],
  [['compare', { compareValue: 9, operator: '>=' }], [9], [8], 'It must be greater than or equal to "9".'],
  [['compare', { compareValue: 'b', operator: '<' }], ['a'], ['b'], 'It must be less than "b".'],
  [
    ['compare', { compareValue: new Date(0), operator: '<=' }],
    ['1969-01-01'],
    [new Date(1)],
    'It must be less than or equal to "1970-01-01T00:00:00.000Z".',
  ],
  [['type'], ['a'], [1], 'It must be string.'],
  [['type', { type: 'integer' }], [1, '1'], [1.5], 'It must be integer.'],
  [['type', { type: 'float', strict: true }], [1.5], ['1.5'], 'It must be float.'],
  [['type', { type: 'array' }], [[1]], [{}], 'It must be array.'],
  [['type', { type: 'date' }], ['12/31/2024'], ['31/12/2024'], 'It must be date.'],
  [['type', { type: 'time' }], ['23:59'], ['24:00'], 'It must be time.'],
  [['type', { type: 'datetime' }], ['12/31/2024 23:59'], ['12/31/2024'], 'It must be datetime.'],
  [
    ['date'],
    ['2024-02-29', '02/29/2024', '2024-02-29T10:00:00+02:00', new Date()],
    ['2023-02-29', '2024-02-29T25:00', new Date(NaN), 5, ...HOSTILE],
    'The format of It is invalid.',
  ],
  [
    ['date', { format: ['d MMM yy', 'MMMM d, yyyy h:mm a'] }],
    ['1 Feb 99', 'May 5, 2020 12:30 PM'],
    ['31 Feb 99', 'May 5, 2020 13:30 PM', '2024-02-29'],
    'The format of It is invalid.',
  ],
  [['file'], [file('a.png', 1)], [undefined, file('', 0), { name: 'a.png', size: 1 }], 'It cannot be blank.'],
  [
    ['file', { allowEmpty: true, maxFiles: 2 }],
    [file('', 0), [file('a', 1), file('b', 1)]],
    [Array(3).fill(file('a', 1))],
    'It cannot accept more than 2 files.',
  ],
  [
    ['file', { maxSize: 2, minSize: 2 }],
    [file('a', 2)],
    [file('a', 3), file('a', 1)],
    'The file "a" is too large. Its size cannot exceed 2 bytes.',
  ],
  [
    ['file', { types: 'png, jpg' }],
    [file('A.PNG', 1)],
    [file('a.png.exe', 1), file('png', 1)],
    'The file "a.png.exe" cannot be uploaded. Only files with these extensions are allowed: png, jpg.',
  ],
  [
    ['file', { mimeTypes: 'image/*' }],
    [file('a', 1)],
    [file('a', 1, 'text/html')],
    'The file "a" cannot be uploaded. Only files of these MIME-types are allowed: image/*.',
  ],
];

test.each(CASES.map((row) => [row[0][0], ...row]))('%s, case %#', async (_name, rule, good, bad, message) => {
  for (const value of good) expect([value, await errorsOf(rule, value)]).toEqual([value, []]);
  for (const value of bad) expect([value, (await errorsOf(rule, value)).length]).toEqual([value, 1]);
  expect(await errorsOf(rule, bad[0])).toEqual([message]);
});

test('no JSON value makes a validator throw', async () => {
  const holds = async (value) => {
    for (const [rule] of CASES) expect(await errorsOf(rule, value)).toEqual(expect.any(Array));
  };
  await fc.assert(fc.asyncProperty(fc.jsonValue({ maxDepth: 2 }), holds), { numRuns: 40 });
});

test('length counts characters', async () => {
  const holds = async (text) => expect(await errorsOf(['length', { is: [...text].length }], text)).toEqual([]);
  await fc.assert(fc.asyncProperty(fc.string({ unit: 'binary' }), holds));
});

test('a date that is written in a format is read back as the same moment', async () => {
  const moments = fc.integer({ min: -2e9, max: 2e9 }).map((seconds) => new Date(seconds * 1000));
  const holds = async (date) => {
    const [year, month, day, ...time] = date.toISOString().split(/\D/);
    const form = formWith(
      ['date', { format: 'dd.MM.yyyy (HH:mm:ss)', timestampAttribute: 'stamp' }],
      `${day}.${month}.${year} (${time.slice(0, 3).join(':')})`,
    );
    expect([await form.validate(), form.stamp]).toEqual([true, date.getTime() / 1000]);
  };
  await fc.assert(fc.asyncProperty(moments, holds));
});

test('compare looks at another attribute, and never shows its value', async () => {
  expect(await errorsOf(['compare'], 'a', { it_repeat: 'a' })).toEqual([]);
  expect(await errorsOf(['compare'], 'a')).toEqual(['It must be repeated exactly.']);
  const differs = ['compare', { compareAttribute: 'oldPassword', operator: '!=' }];
  expect(await errorsOf(differs, 'secret', { oldPassword: 'secret' })).toEqual([
    'It must not be equal to "Old Password".',
  ]);
});

test.each([
  [['filter', { filter: 'trim' }], ' a ', 'a'],
  [['filter', { filter: 'toUpperCase' }], 5, 5],
  [['filter', { filter: (text) => Promise.resolve(text.length) }], 'abc', 3],
  [['filter', { filter: (text) => text.length }], null, null],
  [['default', { value: 1 }], '', 1],
  [['default', { value: 1 }], 0, 0],
  [['default', { value: () => 2, setOnEmpty: false }], 1, 2],
  [['url', { defaultScheme: 'https' }], 'example.com', 'https://example.com'],
])('%j turns %j into %j', async (rule, value, expected) => {
  const form = formWith(rule, value);
  expect([await form.validate(), form.it]).toEqual([true, expected]);
});

test('models do not share a default object, and a long value is cut in a message', async () => {
  const value = { tags: [] };
  const form = formWith(['default', { value }], null);
  await form.validate();
  form.it.tags.push('a');
  expect(value).toEqual({ tags: [] });
  expect(await errorsOf(['email', { message: '{value}' }], 'x'.repeat(101))).toEqual([`${'x'.repeat(100)}…`]);
});

test.each([
  [['lenght'], /"lenght".*"length"/],
  [['constructor'], /names the validator/],
  [['length', { maximum: 1 }], /no option "maximum".*"max"/],
  [['length', { max: '1' }], /number for "max"/],
  [['match', { pattern: '/a/' }], /needs a "pattern"/],
  [['in'], /needs a "range"/],
  [['filter'], /needs a "filter"/],
  [['compare', { operator: '~' }], /"operator"/],
  [['type', { type: 'int' }], /"type"/],
  [['required', 'on'], /must be like/],
  [['required', { on: 1 }], /scenarios/],
])('the rule %j is refused', (rule, message) => {
  expect(thrownBy(() => formWith(rule, 1).getValidators())).toMatchObject(failure('MODEL_DEFINITION', message));
});
