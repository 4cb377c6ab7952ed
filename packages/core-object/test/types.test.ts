import { join } from 'node:path';
import { typeErrors } from '@medusa/testing';

test('results are inferred, and wrong calls do not compile', () => {
  expect(typeErrors([join(__dirname, 'types/usage.ts')])).toBe('');
});
