import { ActiveRecord, belongsTo, hasMany, stat } from '../../src';

export class Author extends ActiveRecord {
  static table = 'author';
  static relations = { posts: hasMany(() => Post, 'author_id', { order: 'id' }) };
  static rules = [
    ['name', 'required'],
    ['email', 'email'],
    ['email', 'unique'],
    ['born', 'date'],
    ['active', 'boolean'],
  ];
  static attributeLabels = { email: 'E-mail' };
}

export class Post extends ActiveRecord {
  static table = 'post';
  static relations = {
    author: belongsTo(() => Author, 'author_id'),
    remarks: hasMany(() => Remark, 'post_id', { order: 'id' }),
    remarkCount: stat(() => Remark, 'post_id'),
  };
  static rules = [
    ['title, status', 'required'],
    ['title', 'length', { max: 40 }],
    ['body, views, price, published', 'safe'],
    ['author_id', 'exist', { className: () => Author, attributeName: 'id' }],
  ];
  static scopes = { live: { where: { status: 2 } }, recent: (limit) => ({ order: 'id desc', limit }) };
}

export class Remark extends ActiveRecord {
  static table = 'remark';
  static relations = { post: belongsTo(() => Post, 'post_id') };
  static rules = [['body, post_id', 'required']];
  static scopes = { approved: { where: { approved: 1 } } };
}

export const titles = (records) => records.map((record) => record.title);

export async function addPosts(...rows) {
  const posts = rows.map((row) => Post.build(typeof row === 'string' ? { title: row } : row));
  expect(await Post.saveAll(posts)).toBe(true);
  return posts;
}
