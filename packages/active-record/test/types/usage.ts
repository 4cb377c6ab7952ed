import {
  ActiveRecord,
  belongsTo,
  db,
  FormModel,
  hasMany,
  RecordBehavior,
  softDelete,
  stat,
  timestamps,
  Validator,
  type Criteria,
  type Finder,
  type FindEvent,
  type Page,
  type RecordClass,
  type Rule,
  type SearchOptions,
} from '@medusa/active-record';
import { MemoryCache } from '@medusa/cache-file';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

class User extends ActiveRecord {
  static override relations = { posts: hasMany(() => Post, 'author_id') };
  declare id: number;
  declare name: string;
}

class Post extends ActiveRecord {
  static override table = 'post';
  static override relations = {
    author: belongsTo(() => User, 'author_id'),
    comments: hasMany(() => Comment, 'post_id'),
    commentCount: stat(() => Comment, 'post_id'),
  };
  static override rules = [
    ['title, body', 'required'],
    ['title', 'length', { max: 120 }],
    ['password', 'compare', { compareAttribute: 'password2', on: 'register' }],
  ];
  static override scopes = {
    published: { where: { status: 1 } },
    recent: (n: number) => ({ order: 'id desc', limit: n }),
  };
  static override behaviors = { time: timestamps(), trash: softDelete() };
  declare id: number;
  declare title: string;
  declare status: number | null;
  declare comments: Comment[];

  static latest() {
    return this.model()
      .recent(1)
      .find({ where: { status: 1 } });
  }

  siblings() {
    return Post.findAll({ where: { status: this.status }, with: 'author' });
  }

  protected override async beforeSave() {
    return (await this.getRelated('comments')).length < 5 && super.beforeSave();
  }

  override beforeFind(event: FindEvent) {
    event.addCriteria({ limit: 5 });
  }
}

class Comment extends ActiveRecord {
  static override relations = { post: belongsTo(() => Post, 'post_id') };
  declare body: string;

  static override search<C extends RecordClass>(this: C, filters?: object | null, options?: SearchOptions) {
    return super.search.call(this, filters, options) as Promise<Page<InstanceType<C>>>;
  }
}

class Untyped extends ActiveRecord {}

export async function finders(request: { body: unknown & object }, criteria: Criteria<typeof Post>, name: string) {
  const posts = await Post.model().published().recent(5).with('author', 'comments').findAll();
  exactly<Comment[]>()(posts[0]!.comments);
  exactly<User | null>()(posts[0]!.author);
  exactly<number>()((await Post.find({ with: ['commentCount'] }))!.commentCount);
  exactly<string | undefined>()((await User.with('posts.author').find())!.posts[0]!.author?.name);
  exactly<User | null>()(
    (await User.findAll({ with: { posts: { with: 'author', where: { title: 'a' } } } }))[0]!.posts[0]!.author,
  );
  exactly<Post | null>()(await Post.findByPk(1));
  exactly<Post[]>()(await Post.findAll(criteria));
  exactly<Post[]>()(await Post.with(name).findAll('id > ?', [1]));
  exactly<Record<string, Post>>()(await Post.findAll({ index: 'title' }));
  exactly<Page<Post>>()(await Post.cache(60, new MemoryCache()).published().search(request.body, { page: '2' }));
  exactly<Comment[]>()(await new Post({ scenario: 'register' }).setAttributes(request.body).getRelated('comments'));
  exactly<Post>()(await Post.build({ title: 'a', comments: [] }).saveOrFail());
  for await (const post of Post.iterate()) exactly<Post>()(post);
  const finder: Finder<typeof Post> = Post.where({ id: [1, 2], status: null, 'author.name': 'Ada' }).published();
  await finder.with('author, comments', 'author.posts:published').count(db.gt(db.key('id'), 1));
  await Post.updateAll({ title: db.raw('upper(title)') }, { where: { id: 1 } });
  await Untyped.with('anything').findAll({ where: { any: 1 }, index: 'any' });

  // @ts-expect-error a wrong attribute
  await Post.findAll({ where: { titel: 'a' } });
  // @ts-expect-error a wrong attribute beside a right one
  await finder.find({ where: { id: 1, titel: 'a' } });
  // @ts-expect-error a wrong value
  Post.where({ title: 5 });
  // @ts-expect-error a method is no attribute
  await Post.findByAttributes({ siblings: 1 });
  // @ts-expect-error a relation is no attribute
  await Post.deleteAllByAttributes({ comments: [] });
  // @ts-expect-error a wrong relation
  Post.with('autor');
  // @ts-expect-error a wrong relation beside a right one
  Post.model().with('author', 'coments');
  // @ts-expect-error a wrong relation in criteria
  await Post.findAll({ with: ['author', 'coments'] });
  // @ts-expect-error a wrong relation further down
  Post.with('author.posts.autor');
  // @ts-expect-error a wrong relation as a key
  await Post.findByPk(1, { with: { coments: true } });
  // @ts-expect-error a wrong attribute of a relation
  Post.with({ comments: { where: { bdy: 'a' } } });
  // @ts-expect-error a relation that was not loaded
  void (await Post.findAll())[0]!.author;
  // @ts-expect-error a wrong scope
  Post.model().publishd();
  // @ts-expect-error a wrong argument of a scope
  Post.model().recent('5');
  // @ts-expect-error a wrong attribute to update
  await Post.updateCounters({ veiws: 1 });
  // @ts-expect-error a wrong attribute to build with
  Post.build({ titel: 'a' });
  // @ts-expect-error a record of another class
  await Post.saveAll([new User()]);
}

class Even extends Validator<Signup> {
  validateAttribute(model: Signup, attribute: string) {
    if (model.age % 2) this.addError(model, attribute, 'Odd.');
  }
}

class Audit extends RecordBehavior<Post> {
  override afterSave() {
    return this.owner?.title;
  }
}

export class Signup extends FormModel {
  static override behaviors = { audit: Audit };
  static override rules: Rule<'check'>[] = [
    ['age', 'numerical', { min: 1, on: 'a' }],
    ['age', 'unique', { className: () => User, criteria: (form: Signup) => ({ where: { id: form.age } }) }],
    ['age', 'check'],
    ['age', Even],
    ['age', z.number()],
    [z.object({ age: z.number() })],
    // @ts-expect-error a wrong validator
    ['age', 'numeric'],
    // @ts-expect-error a wrong option
    ['age', 'length', { maximum: 1 }],
  ];
  age = 0;
}
