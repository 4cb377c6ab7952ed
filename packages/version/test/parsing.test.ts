import fc from 'fast-check';
import { InvalidVersionError, Version } from '../src';
import { undated } from './arbitraries';

const stamp = { date: 1154122243, editor: 'sam' };

test.each([
  ['1', '1.0', { major: 1 }],
  ['v1.2', '1.2', { major: 1, minor: 2 }],
  [' 1.2.0 ', '1.2.0', { major: 1, minor: 2, release: 0 }],
  ['\ufeff1.2\r\n', '1.2', { major: 1, minor: 2 }],
  ['5.3.0RC1', '5.3.0-RC1', { major: 5, minor: 3, release: 0, extra: 'RC1' }],
  ['2.0_beta.7fa', '2.0-beta.7fa', { major: 2, minor: 0, extra: 'beta.7fa' }],
  ['2.0 beta 2', '2.0-beta 2', { major: 2, minor: 0, extra: 'beta 2' }],
  ['1.2.3.4', '1.2.3-4', { major: 1, minor: 2, release: 3, extra: '4' }],
  ['2024.01.08', '2024.1.8', { major: 2024, minor: 1, release: 8 }],
  ['1.2.3+sha.5114f85', '1.2.3', { major: 1, minor: 2, release: 3, build: 'sha.5114f85' }],
  ['1.2.3-dev1 (9)', '1.2.3-dev1 (9)', { major: 1, minor: 2, release: 3, extra: 'dev1', revision: 9 }],
  ['nginx/1.25', '1.25', { major: 1, minor: 25 }],
  ['Version v2.1', '2.1', { major: 2, minor: 1 }],
  ['log4j-2.17-rc-1.2', '2.17-rc-1.2', { major: 2, minor: 17, extra: 'rc-1.2' }],
  ['r.9', 'r.9', { revision: 9 }],
  ['r9', 'r.9', { revision: 9 }],
  ['$Revision: 9 $', 'r.9', { revision: 9 }],
  ['$Rev: 9 $', 'r.9', { revision: 9 }],
  ['$Rev:: 9     $', 'r.9', { revision: 9 }],
  ['$LastChangedRevision: 9 $', 'r.9', { revision: 9 }],
  ['$Id: calc.c 148 2006-07-28 21:30:43Z sam $', 'r.148', { revision: 148, ...stamp }],
  ['$Id: my 2 files.c 148 2006-07-28 21:30:43Z sam o $', 'r.148', { revision: 148, ...stamp, editor: 'sam o' }],
  ['$Id: calc.c 148 2006-07-28 21:30:43Z  $', 'r.148', { revision: 148, date: stamp.date }],
  ['$Id: calc.c,v 1.14 2006/07/28 21:30:43 sam Exp $', '1.14', { major: 1, minor: 14, ...stamp }],
  ['$Header: /cvs/calc.c,v 1.14 2006-07-28 21:30:43 sam Exp $', '1.14', { major: 1, minor: 14, ...stamp }],
  ['$Revision: 1.14 $', '1.14', { major: 1, minor: 14 }],
  ['3 $Revision: 1.14.2.1 $', '3.0', { major: 3 }],
  ['1.2 $Revision: 9 $', '1.2 (9)', { major: 1, minor: 2, revision: 9 }],
  ['1 $Date: 2006-07-28 14:30:43 -0700 (Fri, 28 Jul 2006) $ $Author: sam $', '1.0', { major: 1, ...stamp }],
  ['$LastChangedDate: 2006/07/28 21:30:43 $$LastChangedBy: sam $', '0.0', stamp],
  ['$Revision$', '0.0', {}],
  ['1.2 $Id$ $Date$', '1.2', { major: 1, minor: 2 }],
  ['9007199254740991', '9007199254740991.0', { major: Number.MAX_SAFE_INTEGER }],
])('%j reads as %s', (text, printed, components) => {
  const version = new Version(text);
  expect(String(version)).toBe(printed);
  expect(version.data).toEqual(components);
});

test.each([
  ...['', ' ', 'v', 'r', 'latest', 'error 404', '3 apples', '-1', '.5', '1.', '1..2', '1,2', '1.2+', '1.2 (x)', '^1.2'],
  ...['1.2.', '1.2.3.', '1.2.3-', '1.2.3_', '1.2..3'],
  ...['1.2\n3.4', '1.2-é', '1.2/../x', '$', '$Price$', '$Revision: 9', '$Revision: abc $', '$Id: 5114f85 $'],
  ...['$Date: 2006-02-30 00:00:00 $', '$Id: a.c 1 2006-13-01 00:00:00Z sam $'],
  ...['#', '1.#', '1.2.#', '1.2.3.#', '1.2-rc#', '1.2 (#)', 'r#', '$Rev: # $'].map((form) =>
    form.replace('#', `${2 ** 53}`),
  ),
  ...[undefined, null, 1.2, true, new Date(0)],
])('%j is refused', (text) => {
  expect(() => new Version(text)).toThrow(InvalidVersionError);
  expect(Version.tryParse(text)).toBeUndefined();
});

test('the error shows the input and a valid form', () => {
  const message = expect.stringMatching(/"latest".*"1\.2\.3"/);
  expect(() => new Version('latest')).toThrow(expect.objectContaining({ code: 'INVALID_VERSION', message }));
});

test('the limit is 1,024 characters', () => {
  expect(new Version('1.0-'.padEnd(1024, 'a')).extra).toHaveLength(1020);
  expect(() => new Version('1.0-'.padEnd(1025, 'a'))).toThrow('longer than 1,024 characters');
});

test('long runs that nearly match are refused', () => {
  for (const head of ['', '1.0-', '1.0+', 'a', '$Id: ', '$Date: ']) {
    for (const run of ['0', '1.', 'a', 'a ', 'a-', '-', ' ', '$Rev:', ' 1 ']) {
      expect(Version.tryParse(`${head.padEnd(1020, run)}!$!`)).toBeUndefined();
    }
  }
});

test('a printed version parses back to itself', () => {
  fc.assert(
    fc.property(undated, (version) => {
      const back = new Version(String(version));
      return back.isEqualTo(version) && String(back) === String(version);
    }),
    { numRuns: 1000 },
  );
});

test('any text is either refused or survives printing and JSON', () => {
  const unit = fc.constantFrom(...'0119..-_~+ ()vrab$:', 'rc', '$Rev: 7 $');
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit }),
    fc.string({ unit }).map((tail) => `1${tail}`),
  );
  let accepted = 0;
  fc.assert(
    fc.property(text, (source) => {
      const version = Version.tryParse(source);
      if (!version) return;
      accepted++;
      expect(new Version(String(version)).isEqualTo(version)).toBe(true);
      expect(new Version(JSON.parse(JSON.stringify(version))).data).toEqual(version.data);
    }),
    { numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(100);
});

test('no tail changes how the three numbers are read', () => {
  const tail = fc.string({ unit: fc.constantFrom(...'1a.-_~+ ') }).filter((text) => !text.startsWith('1'));
  fc.assert(
    fc.property(tail, (text) => [undefined, 70809].includes(Version.tryParse(`7.8.9${text}`)?.versionID)),
    { numRuns: 1000 },
  );
});
