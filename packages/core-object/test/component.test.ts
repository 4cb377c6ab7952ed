import { setTimeout as sleep } from 'node:timers/promises';
import { Behavior, Component, ComponentEvent, InvalidArgumentError, UndefinedEventError } from '../src';

class Post extends Component {
  title = 'Hello';
  onSave(event?) {
    return this.raiseEvent('onSave', event);
  }
  online() {}
}

class Counting extends Behavior {
  step = 1;
  saves = 0;
  events() {
    return { onSave: 'count' };
  }
  count() {
    this.saves += this.step;
  }
  summary() {
    return `${this.owner.title}: ${this.saves}`;
  }
  online() {
    return 'from the behaviour';
  }
  _helper() {}
}

let post;
beforeEach(() => (post = new Post()));

describe('events', () => {
  test('an event is a method named on…', async () => {
    post.onSale = true;
    expect(['onSave', 'onsave', 'online', 'onSale', 'onNope'].filter((name) => post.hasEvent(name))).toEqual([
      'onSave',
    ]);
    expect(post.hasEventHandler('onNope')).toBe(false);
    expect(() => post.attachEventHandler('onNope', () => {})).toThrow(UndefinedEventError);
    expect(() => post.getEventHandlers('onNope')).toThrow(UndefinedEventError);
    expect(() => post.attachEventHandler('onSave', 'x')).toThrow(InvalidArgumentError);
    await expect(post.raiseEvent('onNope')).rejects.toThrow(UndefinedEventError);
    await expect(post.raiseEvent('onSave', 5)).rejects.toThrow(InvalidArgumentError);
  });

  test('handlers run in order, each awaited', async () => {
    post.attachEventHandler('onSave', ({ params }) => sleep(5).then(() => params.push('slow')));
    post.attachEventHandler('onSave', ({ params }) => params.push('quick'));
    post.attachEventHandler('onSave', ({ params }) => params.push('first'), { prepend: true });
    expect((await post.onSave(new ComponentEvent(post, []))).params).toEqual(['first', 'slow', 'quick']);
    expect(Reflect.ownKeys(post)).toEqual(['title']);
    expect(new Post().hasEventHandler('onSave')).toBe(false);
  });

  test('handled stops the rest, and isValid does not', async () => {
    expect({ ...(await post.onSave()) }).toEqual({ sender: post, params: {}, handled: false, isValid: true });
    const last = jest.fn();
    post.attachEventHandler('onSave', (event) => (event.isValid = false));
    post.attachEventHandler('onSave', (event) => (event.handled = true));
    post.attachEventHandler('onSave', last);
    expect(await post.onSave()).toMatchObject({ isValid: false, handled: true });
    expect(last).not.toHaveBeenCalled();
  });

  test('a failing handler rejects and stops the rest', async () => {
    const last = jest.fn();
    post.attachEventHandler('onSave', () => Promise.reject(new Error('no')));
    post.attachEventHandler('onSave', last);
    await expect(post.onSave()).rejects.toThrow('no');
    expect(last).not.toHaveBeenCalled();
  });

  test('a handler may detach itself without skipping the next', async () => {
    const once = () => post.detachEventHandler('onSave', once);
    const next = jest.fn();
    post.attachEventHandler('onSave', once);
    post.attachEventHandler('onSave', next);
    await post.onSave();
    expect(next).toHaveBeenCalledTimes(1);
    expect(post.getEventHandlers('onSave')).toEqual([next]);
    expect(post.hasEventHandler('onSave')).toBe(true);
    expect([1, 2].map(() => post.detachEventHandler('onSave', next))).toEqual([true, false]);
    expect(post.hasEventHandler('onSave')).toBe(false);
  });
});

describe('behaviours', () => {
  test('lend their methods and hear events', async () => {
    const behavior = post.attachBehavior('counting', { class: Counting, step: 2 });
    await post.onSave();
    expect(post.summary()).toBe('Hello: 2');
    expect(post.asa('counting')).toBe(behavior);
    expect(behavior.owner).toBe(post);
    expect(post.online()).toBeUndefined();
    expect(['count', '_helper', 'events', 'attach', 'step'].filter((name) => name in post)).toEqual([]);
    expect(Object.keys(post)).toEqual(['title']);
  });

  test.each([
    ['by name', () => post.disableBehavior('a'), () => post.enableBehavior('a')],
    ['all at once', () => post.disableBehaviors(), () => post.enableBehaviors()],
    ['by property', () => (post.asa('a').enabled = false), () => (post.asa('a').enabled = true)],
  ])('can be disabled and enabled %s', async (_, disable, enable) => {
    post.attachBehaviors({ a: Counting });
    disable();
    await post.onSave();
    expect(post.summary).toBeUndefined();
    enable();
    enable();
    await post.onSave();
    expect(post.summary()).toBe('Hello: 1');
  });

  test('can be attached disabled', () => {
    post.attachBehavior('a', { class: Counting, enabled: false });
    expect([post.summary, post.hasEventHandler('onSave')]).toEqual([undefined, false]);
    expect(() => post.enableBehavior('b')).toThrow('attached behaviour, got "b"');
  });

  test.each([() => post.detachBehavior('a'), () => post.detachBehaviors(), () => post.asa('a').detach()])(
    'leave nothing behind when detached (%#)',
    (detach) => {
      const behavior = post.attachBehavior('a', new Counting());
      expect(() => new Post().attachBehavior('a', behavior)).toThrow('already attached');
      detach();
      expect([behavior.owner, post.asa('a'), post.detachBehavior('a')]).toEqual([undefined, undefined, undefined]);
      expect(post.hasEventHandler('onSave')).toBe(false);
      expect(Reflect.ownKeys(post)).toEqual(['title']);
      expect(new Post().attachBehavior('a', behavior)).toBe(behavior);
    },
  );

  test('the first attached lends a shared name, and a name is replaced', async () => {
    post.attachBehaviors({ a: Counting, b: { class: class extends Counting {}, step: 5 } });
    await post.onSave();
    expect(post.summary()).toBe('Hello: 1');
    post.attachBehavior('a', Counting);
    expect(post.summary()).toBe('Hello: 5');
    expect(post.getEventHandlers('onSave')).toHaveLength(2);
  });

  test('data that took the name of a lent method outlives the behaviour', () => {
    post.attachBehavior('a', Counting);
    post.summary = 'text';
    post.detachBehavior('a');
    expect({ ...post }).toEqual({ title: 'Hello', summary: 'text' });
  });

  test('one that cannot be attached changes nothing', () => {
    const old = post.attachBehavior('a', Counting);
    const listening = (events) => Object.assign(new Behavior(), { events: () => events });
    class Failing extends Counting {
      attach(owner) {
        super.attach(owner);
        throw new Error('late');
      }
    }
    expect(() => post.attachBehavior('a', listening({ onSave() {}, onNope() {} }))).toThrow(UndefinedEventError);
    expect(() => post.attachBehavior('a', listening({ onSave: 'nope' }))).toThrow('got "nope"');
    expect(() => post.attachBehavior('a', Failing)).toThrow('late');
    expect(() => post.attachBehavior('a', Post)).toThrow(InvalidArgumentError);
    expect(post.asa('a')).toBe(old);
    expect(post.getEventHandlers('onSave')).toHaveLength(1);
  });
});

test('properties are fields, getters, setters and accessor methods', () => {
  class Shape extends Post {
    get area() {
      return 1;
    }
    setSecret() {}
  }
  const names = ['title', 'area', 'secret', 'onSave', 'eventHandlers', 'nope'];
  const passing = (method) => names.filter((name) => new Shape()[method](name));
  expect(passing('canGetProperty')).toEqual(['title', 'area']);
  expect(passing('canSetProperty')).toEqual(['title', 'secret']);
  expect(passing('hasProperty')).toEqual(['title', 'area', 'secret']);
});
