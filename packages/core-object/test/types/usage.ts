import {
  AsyncField,
  Behavior,
  Component,
  ComponentEvent,
  CoreObject,
  Field,
  MutableField,
  ParameterType,
} from '../../src';
import type { Accessor, Mutator } from '../../src';

function accept<Type>(_value: Type): void {}

class Store extends CoreObject {
  size = 1;
}

const options = new CoreObject().processParameters(
  {
    level: { type: ParameterType.Integer, default: 2 },
    name: { type: ParameterType.String, required: true },
    ratio: { type: ParameterType.Real },
    mode: { type: ParameterType.Enum, values: ['fast', 'safe'], default: 'safe' },
    list: { type: ParameterType.User, convert: (value) => String(value).split(','), required: true },
    store: { type: ParameterType.Autocreate, class: Store, default: {} },
  },
  {},
);
accept<{ level: number; name: string; mode: 'fast' | 'safe'; list: string[]; store: Store }>(options);
accept<number | undefined>(options.ratio);
// @ts-expect-error with no default it may be absent
accept<number>(options.ratio);
// @ts-expect-error not in the spec
accept(options.other);
// @ts-expect-error an enum needs its values
new CoreObject().processParameters({ mode: { type: ParameterType.Enum } }, {});

const grown = new Store().attachMethod('times', function (factor: number) {
  return this.size * factor;
});
accept<number>(grown.times(2));
// @ts-expect-error the method keeps its parameter types
grown.times('2');
accept<number>(new CoreObject().chain(new Store()).size);

accept<Store>(Store.autocreate({ size: 2 }));
accept<Store>(Store.autocreate('name'));
accept<Store>(CoreObject.autocreate({ class: Store, size: 2 }));
// @ts-expect-error not a subclass
Store.registerClass('field', Field);

accept<Accessor<number> & Mutator<number>>(new MutableField<number>({ a: 1 }));
accept<unknown>(new Field({ a: 1, b: 'x' }).getDataForKey('a'));
// @ts-expect-error the wrong kind of value
new MutableField<number>().setDataForKey('a', 'x');
declare const remote: AsyncField<number>;
accept<Accessor<number, 'async'> & Mutator<number, 'async'>>(remote);
// @ts-expect-error its answers are promises
accept<Accessor<number>>(remote);

class Post extends Component {
  declare uuid: string;
  title = '';
  onSave(event: ComponentEvent<Post, { draft: boolean }>) {
    return this.raiseEvent('onSave', event);
  }
}

class Titles extends Behavior<Post> {
  override events() {
    return { onSave: (event: ComponentEvent<Post>) => event.sender.title };
  }
  shout() {
    return this.owner?.title.toUpperCase();
  }
}

const post = new Post();
accept<Titles>(post.attachBehavior('titles', Titles));
accept<Titles>(post.attachBehavior('titles', new Titles()));
post.attachBehaviors({ titles: { class: Titles } });
post.attachEventHandler('onSave', (event) => (event.isValid = false));
// @ts-expect-error not a behaviour
post.attachBehavior('store', Store);
