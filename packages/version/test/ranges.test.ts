import fc from 'fast-check';
import { InvalidRangeError, Version } from '../src';
import { undated } from './arbitraries';

test.each([
  ['>=1.2 <2 || ^3.1', ['1.2', '1.2.3-dev1 (9)', '2.0-rc1', '3.9'], ['1.1.9', '2', '3.0', '4']],
  ['>= 1.2  < 2||=v5', ['1.5', '5.0.0'], ['2', '5.0.1']],
  ['1.2.3', ['1.2.3', '1.2.3 (9)', '1.2.3+b'], ['1.2.3-rc1', '1.2.3.4']],
  ['!=1.2', ['1.2.1', '1.2-rc1'], ['1.2.0']],
  ['>1.2', ['1.2.1', '1.2-pl1'], ['1.2.0', '1.2 (9)']],
  ['<=1.2', ['1.2.0'], ['1.2.1']],
  ['1.2', ['1.2', '1.2.9'], ['1.3']],
  ['1.2.x', ['1.2', '1.2.9', '1.2.1-rc1'], ['1.1.9', '1.3-rc1']],
  ['1.*.*', ['1', '1.9.9'], ['0.9', '2']],
  ['*', ['0', '9.9-dev', 'r9'], []],
  ['>1.X', ['2'], ['1.9']],
  ['<=1.2.x !=1.1.x', ['1.0', '1.2.9'], ['1.1.5', '1.3']],
  ['^1.2.3', ['1.2.3', '1.9', '1.2.3-pl1', '1.2.3.4'], ['1.2.2', '1.2.3-rc1', '1.3-beta', '2.0-rc1', '2']],
  ['^0.2.3', ['0.2.3', '0.2.9'], ['0.2.2', '0.3']],
  ['^0.0.3', ['0.0.3'], ['0.0.4']],
  ['^0.0.0', ['0'], ['0.0.1']],
  ['^0.0.x', ['0.0.9'], ['0.1']],
  ['^0', ['0.9'], ['1']],
  ['^1.2.3-beta.2', ['1.2.3-beta.4', '1.2.4'], ['1.2.3-beta.1', '1.2.4-beta.2']],
  ['^1.2 >=1.3.0-rc1', ['1.3.0-rc2'], ['1.4.0-rc2']],
  ['~1.2.3', ['1.2.3', '1.2.9'], ['1.2.2', '1.3']],
  ['~1.2', ['1.2.9'], ['1.3']],
  ['~1', ['1.9'], ['2']],
  ['>=r100 <r.200', ['r100', '7.1 (199)'], ['r99', '7.1', '1 (200)']],
])('%s', (range, inside, outside) => {
  expect([...inside, ...outside].filter((text) => new Version(text).satisfies(range))).toEqual(inside);
});

test.each([
  ...['', ' ', '1 ||', '>=', '=>1', '>>1', '> = 1', '1 | 2', '>=1, <2', '1.2 - 2.0', '1.x.3', '1.2.x-rc1', 'latest'],
  ...['* || nope', '^r9', '=1.2(9)', `>${2 ** 53}`, undefined, 1],
])('refuses the range %j', (range) => {
  expect(() => new Version('1').satisfies(range)).toThrow(InvalidRangeError);
});

test('the limit is 1,024 characters', () => {
  expect(new Version('1').satisfies('*'.padEnd(1024))).toBe(true);
  expect(() => new Version('1').satisfies('*'.padEnd(1025))).toThrow('longer than 1,024 characters');
});

test('comparisons follow the order', () => {
  const plain = undated.map((version) => new Version({ ...version.toJSON(), revision: undefined }));
  const bounds = plain.filter((version) => !version.extra?.includes(' '));
  fc.assert(
    fc.property(plain, bounds, (version, bound) => {
      const passing = ['<', '<=', '=', '!=', '>=', '>'].filter((operator) => version.satisfies(`${operator}${bound}`));
      expect(passing.join(' ')).toBe(['< <= !=', '<= = >=', '!= >= >'][version.compareTo(bound) + 1]);
    }),
    { numRuns: 500 },
  );
});
