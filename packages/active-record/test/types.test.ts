import { join } from 'node:path';
import { typeErrors } from '@medusa/testing';

test('the published types take what is right and refuse what is wrong', () => {
  expect(typeErrors([join(__dirname, 'types/usage.ts')])).toBe('');
});
