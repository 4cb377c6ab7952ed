import { ActiveRecord, hasMany, optimisticLock, slug, softDelete, stat, timestamps } from '@medusa/active-record';

export class Post extends ActiveRecord {
  static table = 'post';
  static relations = {
    // Readers see no addresses.
    comments: hasMany(() => Comment, 'post_id', { select: 'id, name, body, created_at', order: 'id' }),
    commentCount: stat(() => Comment, 'post_id'),
  };
  // What has no rule, such as `views` or `slug`, cannot be set by a request.
  static rules = [
    ['title, body', 'filter', { filter: 'trim' }],
    ['title, body', 'required'],
    ['title', 'length', { max: 120 }],
    ['status', 'in', { range: ['draft', 'published'] }],
    ['version', 'numerical', { integerOnly: true, on: 'update' }],
    ['views, created_at', 'safe', { on: 'search' }],
  ];
  static scopes = { published: { where: { status: 'published' }, order: 'id desc' } };
  static behaviors = { time: timestamps(), url: slug(), lock: optimisticLock(), trash: softDelete() };
}

export class Comment extends ActiveRecord {
  static table = 'comment';
  static rules = [
    ['name, body', 'required'],
    ['name', 'length', { max: 40 }],
    ['email', 'email'],
  ];
  static attributeLabels = { name: 'Your name', body: 'The comment' };
  static behaviors = { time: timestamps({ updateAttribute: null }) };
}
