import { FormModel } from '../src';
import { Author, Post } from './support/blog';
import { BLOG, describeWithTables } from './support/database';

describeWithTables('dates in rules', BLOG, () => {
  test('a type rule gives a date column its value, and passes what is stored', async () => {
    class German extends Author {
      static rules = [['born', 'type', { type: 'date', dateFormat: 'dd.MM.yyyy' }]];
    }
    class Timed extends Post {
      static rules = [['published', 'type', { type: 'datetime' }]];
    }
    await German.build({ name: 'a', born: '29.02.2024' }).saveOrFail();
    expect((await (await German.find()).saveOrFail()).born).toBe('2024-02-29');
    await Timed.build({ title: 'a', published: '12/31/2024 23:59' }).saveOrFail();
    expect((await Timed.find()).published).toEqual(new Date('2024-12-31T23:59Z'));
  });
});

test.each([
  ['01/01/2025', '>', '12/31/2024', true],
  ['12/31/2024', '>', '01/01/2025', false],
  ['2024-01-01T10:00+02:00', '<', '2024-01-01T09:00Z', true],
  ['2024-01-01T10:00', '<', new Date('2024-01-01T10:01Z'), true],
  ['2024-01-01T10:00', '=', new Date('2024-01-01T10:00Z'), true],
  ['2024-01-01', '!=', new Date('2024-01-01T00:00Z'), false],
])('compare: %s %s %s is %s', async (value, operator, other, expected) => {
  const rule = ['it', 'compare', { operator, compareValue: other }];
  const Form = Object.assign(class Form extends FormModel {}, { rules: [rule] });
  expect(await new Form().setAttributes({ it: value }).validate()).toBe(expected);
});
