import { z } from 'zod';
import { createValidator, FormModel, Validator } from '../src';
import { failure, thrownBy } from './support/database';

const formWith = (rules) => new (Object.assign(class Form extends FormModel {}, { rules }))();

class Signup extends FormModel {
  static rules = [
    ['name, password', 'required'],
    ['password', 'compare', { compareAttribute: 'password2', on: 'register, reset' }],
    ['password2', 'safe', { on: 'register' }],
    [['role'], 'in', { range: ['user', 'admin'] }],
    ['role', 'unsafe', { except: 'admin' }],
  ];
  static attributeLabels = { name: 'Your name' };
}

describe('scenarios and mass assignment', () => {
  test('the scenario decides the rules and the safe attributes', async () => {
    const form = new Signup({ scenario: 'register' }).setAttributes({ password: 'a', password2: 'b' });
    expect([await form.validate(), form.errors]).toEqual([
      false,
      { name: ['Your name cannot be blank.'], password: ['Password must be repeated exactly.'] },
    ]);
    expect(form.safeAttributeNames).toEqual(['name', 'password', 'password2']);
    form.scenario = 'admin';
    form.attributes = { name: 'Ada', role: 'admin' };
    expect([await form.validate(), form.role, form.isAttributeSafe('password2')]).toEqual([true, 'admin', false]);
    expect([form.isAttributeRequired('name'), form.isAttributeRequired('role'), new Signup().scenario]).toEqual([
      true,
      false,
      '',
    ]);
    expect([form.getValidators('password').length, form.validators.length, form.validatorList.length]).toEqual([
      1, 2, 5,
    ]);
  });

  test('a request body sets nothing that has no rule, and each attempt raises onUnsafeAttribute', () => {
    const form = new Signup();
    const refused = [];
    form.attachEventHandler('onUnsafeAttribute', ({ params }) => refused.push(params.name));
    form.setAttributes(
      JSON.parse(
        '{"scenario":"admin","role":"admin","name":"Ada","__proto__":{"x":1},"constructor":1,"attributes":{"role":"admin"},"validate":1}',
      ),
    );
    expect(refused).toEqual(['scenario', 'role', '__proto__', 'constructor', 'attributes', 'validate']);
    expect([{ ...form }, form.scenario, form.x]).toEqual([{ name: 'Ada' }, '', undefined]);
    form.attachEventHandler('onUnsafeAttribute', () => JSON.parse('{'));
    expect(() => form.setAttributes({ role: 'admin' })).toThrow(/JSON/);
    expect(form.setAttributes({ role: 'admin', scenario: 'admin' }, false)).toMatchObject({
      role: 'admin',
      scenario: '',
    });
  });

  test('it takes forms, and refuses what is not attributes', () => {
    const data = new FormData();
    data.append('name', 'Ada');
    expect({ ...new Signup().setAttributes(data).setAttributes(undefined).setAttributes({ name: undefined }) }).toEqual(
      { name: 'Ada' },
    );
    expect({ ...new Signup().setAttributes(new URLSearchParams('name=a&name=b')) }).toEqual({ name: ['a', 'b'] });
    for (const body of ['name', [1], 5])
      expect(thrownBy(() => new Signup().setAttributes(body))).toMatchObject(failure('INVALID_ARGUMENT'));
  });

  test('accessors of the class are attributes too', async () => {
    class Tagged extends FormModel {
      static rules = [['tagText', 'length', { max: 3 }]];
      get tagText() {
        return this.tags.join();
      }
      set tagText(text) {
        this.tags = text.split(',');
      }
    }
    const form = new Tagged().setAttributes({ tagText: 'a,b,c' });
    expect([form.tags, await form.validate(), form.getAttributes(['tagText'])]).toEqual([
      ['a', 'b', 'c'],
      false,
      { tagText: 'a,b,c' },
    ]);
  });

  test('attributes can be listed, iterated and unset', () => {
    const form = new Signup().setAttributes({ name: 'Ada', password: 'x' });
    form.unsetAttributes(['password']);
    expect([...form]).toEqual([
      ['name', 'Ada'],
      ['password', null],
      ['password2', null],
      ['role', null],
    ]);
    form.unsetAttributes();
    expect(form.name).toBeNull();
  });
});

test('errors', async () => {
  const form = new Signup();
  form.addError('a', 'one');
  form.addErrors({ a: ['two'], constructor: 'three' });
  expect([
    form.getError('a'),
    form.getError('b'),
    form.getErrors('toString'),
    form.hasErrors('a'),
    form.hasErrors('b'),
  ]).toEqual(['one', null, [], true, false]);
  form.clearErrors('constructor');
  expect([await form.validate(['name'], false), form.getErrors()]).toEqual([
    false,
    { a: ['one', 'two'], name: ['Your name cannot be blank.'] },
  ]);
  expect([await form.validate([]), form.hasErrors()]).toEqual([true, false]);
});

test.each([
  ['department_name', 'Department Name'],
  ['DepartmentName', 'Department Name'],
  ['userID', 'User Id'],
  ['élan-vital', 'Élan Vital'],
  ['constructor', 'Constructor'],
])('the label of %s', (name, label) => {
  expect(new Signup().getAttributeLabel(name)).toBe(label);
});

describe('your own validators', () => {
  class Multiple extends Validator {
    of = 2;
    validateAttribute(model, attribute, value) {
      if (value % this.of !== 0)
        this.addError(model, attribute, '{attribute} is no multiple of {of}.', { of: this.of });
    }
  }

  test('a method, a function and a class run in order', async () => {
    class Form extends FormModel {
      static rules = [
        ['n', 'slowly', { word: 'method' }],
        ['n', (model, attribute, { word }) => model.addError(attribute, word), { word: 'function' }],
        ['n', Multiple, { of: 3 }],
        ['n', Multiple, { skipOnError: true }],
        ['blank', 'slowly', { allowEmpty: true }],
      ];
      n = 5;
      async slowly(attribute, { word }) {
        this.addError(attribute, await Promise.resolve(word));
      }
    }
    const form = new Form();
    expect([await form.validate(), form.errors]).toEqual([
      false,
      { n: ['method', 'function', 'N is no multiple of 3.'] },
    ]);
  });

  test('one model’s list can change without touching the others', async () => {
    const [changed, plain] = [new Signup(), new Signup()];
    changed.getValidatorList().splice(0, 1, createValidator(changed, 'age', 'required'));
    await Promise.all([changed.validate(), plain.validate()]);
    expect([Object.keys(changed.errors), Object.keys(plain.errors), changed.isAttributeSafe('age')]).toEqual([
      ['age'],
      ['name', 'password'],
      true,
    ]);
  });

  test('a class may make its own list', async () => {
    class Dynamic extends FormModel {
      createValidators() {
        return [...super.createValidators(), createValidator(this, this.field, 'required')];
      }
    }
    expect(['a', 'b'].map((field) => Object.assign(new Dynamic(), { field }).safeAttributeNames)).toEqual([
      ['a'],
      ['b'],
    ]);
    expect(await Object.assign(new Dynamic(), { field: 'a' }).validate()).toBe(false);
  });
});

describe('Standard Schema, with Zod', () => {
  test('a schema for an attribute gives its messages, and its output', async () => {
    const form = formWith([
      ['age', z.coerce.number().min(18, 'Too young.')],
      ['email', z.email(), { message: '{attribute} looks wrong.' }],
      [
        'nick',
        z
          .string()
          .refine((nick) => Promise.resolve(nick !== 'root'), 'Taken.')
          .optional(),
      ],
    ]).setAttributes({ age: '17', email: 'x', nick: 'root' });
    expect([await form.validate(), form.errors]).toEqual([
      false,
      { age: ['Too young.'], email: ['Email looks wrong.'], nick: ['Taken.'] },
    ]);
    form.setAttributes({ age: '18', email: 'a@example.com', nick: null });
    expect([await form.validate(), { ...form }]).toEqual([true, { age: 18, email: 'a@example.com', nick: null }]);
  });

  test('a schema for the whole model makes its keys safe, and sorts issues by path', async () => {
    const schema = z
      .object({
        from: z.coerce.number(),
        to: z.coerce.number(),
        note: z.string().trim().optional(),
        tags: z.array(z.string('Text only.')).default([]),
      })
      .refine(({ from, to }) => from < to, { path: ['to'], message: 'Must come later.' });
    const form = formWith([[schema]]).setAttributes({ from: '2', to: '1', note: null, admin: true });
    expect([await form.validate(), form.errors, form.admin]).toEqual([false, { to: ['Must come later.'] }, undefined]);
    expect([await form.setAttributes({ to: '3', tags: [1] }).validate(), form.errors]).toEqual([
      false,
      { tags: ['Text only.'] },
    ]);
    form.tags = undefined;
    expect([await form.setAttributes({ note: ' a ' }).validate(), { ...form }]).toEqual([
      true,
      { from: 2, to: 3, note: 'a', tags: [] },
    ]);
  });

  test('a schema that hides its keys needs them named', async () => {
    const schema = z.object({ a: z.string() }).transform(({ a }) => ({ a: a.toUpperCase() }));
    expect(thrownBy(() => formWith([[schema]]).validators)).toMatchObject(failure('MODEL_DEFINITION', /whole: true/));
    const form = formWith([['a', schema, { whole: true }]]).setAttributes({ a: 'x' });
    expect([await form.validate(), form.a]).toEqual([true, 'X']);
  });
});
