import { example, node } from './support';

test('each user sees the notes that are new to them, and each page is rendered once', async () => {
  const { code, stdout, stderr } = await node([example('release-notes.mjs')]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout.trimEnd().split('\n')).toEqual([
    'Release 1.9.0, 0 old cache entries pruned',
    '  (rendering >0 <=1.9.0 in en)',
    '  user 1 sees: 1.9.0: Dark theme',
    '  user 2 sees: 1.9.0: Dark theme',
    '  (rendering >0 <=1.9.0 in de)',
    '  user 3 sees: 1.9.0: Dunkles Design',
    '  (rendering >1.9.0 <=1.9.0 in en)',
    '  user 1 sees: nothing new',
    'Release 1.10.0, 3 old cache entries pruned',
    '  (rendering >1.9.0 <=1.10.0 in en)',
    '  user 1 sees: 1.10.0-rc1: Faster search; 1.10.0: Export to CSV',
    '  user 2 sees: 1.10.0-rc1: Faster search; 1.10.0: Export to CSV',
    '  (rendering >1.9.0 <=1.10.0 in de)',
    '  user 3 sees: 1.10.0-rc1: Schnellere Suche; 1.10.0: Export als CSV',
    '  (rendering >1.10.0 <=1.10.0 in en)',
    '  user 1 sees: nothing new',
  ]);
});
