import { belongsTo, Flex, hasMany, manyMany } from '../src';
import { describeRepositories, pluck } from './support';

class Post extends Flex {
  static relations = {
    notes: hasMany(() => Note, 'post_id', { onRemove: 'delete' }),
    tags: manyMany('tag', 'post_tag(post_id, tag_id)', { onRemove: 'delete' }),
  };
}

class Note extends Flex {
  static relations = { post: belongsTo(() => Post, 'post_id') };
}

const owners = async (repo) => pluck(await repo.find(Note, { order: 'n' }), 'post_id');

describeRepositories('changing lists', (fresh) => {
  test('a child that was given a parent that is not saved yet is moved, not deleted', async () => {
    const { repo } = await fresh();
    const post = Post.build({ notes: [{ n: 1 }] });
    await repo.save(post);
    post.notes().remove(post.notes().first().setPost({}));
    await repo.save(post);
    expect(await owners(repo)).toEqual([2]);
  });

  test('a row is kept when another parent takes another model of it', async () => {
    const { repo } = await fresh();
    const posts = [Post.build({ notes: [{ n: 1 }], tags: [{ n: 1 }] }), Post.build({})];
    await repo.saveCollection(posts);
    posts[0].setNotes([]).setTags([]);
    posts[1].setNotes(await repo.find(Note)).setTags(await repo.find('tag'));
    await repo.saveCollection(posts);
    expect([await owners(repo), await repo.count('tag')]).toEqual([[2], 1]);
    expect(pluck(await repo.find('post_tag'), 'post_id')).toEqual([2]);
  });

  test('a hydrated child with a key named after its table is the row that is found again', async () => {
    const { repo, storage } = await fresh();
    await repo.save(Post.build({}));
    await storage.execute('create table note (note_id integer primary key, post_id integer, n integer)');
    await repo.save(Note.build({ note_id: 7, post_id: 1, n: 1 }));
    const [post] = Post.hydrateAll([{ 'post.id': 1, 'note.note_id': 7, 'note.post_id': 1 }]);
    await repo.save(post.setNotes(await repo.find(Note)));
    expect(await owners(repo)).toEqual([1]);
  });

  test.each([
    ['replaced', (post) => post.setNotes([...post.notes()]), { with: 'notes' }],
    ['loaded', (post) => post.getNotes(), {}],
  ])('a list that is %s after a save that is rolled back is saved whole', async (_, touch, criteria) => {
    const { repo } = await fresh();
    await repo.save(Post.build({ notes: [{ n: 1 }] }));
    const post = await repo.findOne(Post, criteria);
    const work = async () => {
      post.notes().add({ n: 2 });
      await repo.save(post);
      await touch(post);
      throw new Error('undo');
    };
    await expect(repo.transaction(work)).rejects.toThrow('undo');
    await repo.save(post);
    expect(await owners(repo)).toEqual([1, 1]);
  });
});
