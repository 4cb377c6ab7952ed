// Models, settings, the cache and media together. Nothing here knows what the three URLs point to.
import { Cache, openCache } from '@medusa/cache-file';
import { connect, Flex, FlexRepository, hasMany } from '@medusa/flex-model';
import { openMediaLibrary } from '@medusa/media';
import { Settings } from '@medusa/storage-aggregate';

class Notice extends Flex {
  static relations = { replies: hasMany('reply', 'notice_id', { order: 'id' }) };
}

export async function openBoard(urls) {
  const storage = await connect(urls.database);
  const repo = new FlexRepository(storage);
  const settings = new Settings('board', { defaults: { title: 'Noticeboard', revision: 0 } });
  const cache = await openCache(urls.cache);
  const presets = { thumb: { width: 120, height: 120, format: 'webp' } };
  const library = await openMediaLibrary({ storage, cache, root: urls.media, allowedTypes: ['image/*'], presets });

  // The revision is part of the page's key, so no process serves a page from before a change.
  const changed = () => settings.update('revision', (revision) => revision + 1);

  async function compose() {
    const notices = await repo.find(Notice, { with: 'replies', order: 'id desc', limit: 50 });
    const pictures = await library.attached(notices, 'pictures');
    return {
      composedBy: process.pid,
      notices: notices.map((notice) => ({
        ...notice.toJSON(),
        pictures: pictures.get(notice).map((item) => ({ original: item.createUrl(), thumb: item.createUrl('thumb') })),
      })),
    };
  }

  /** Gives `null` when there is no such notice. */
  async function amend(id, change) {
    const notice = await repo.findByPk(Notice, id);
    if (!notice) return null;
    await change(notice);
    await changed();
    return { id };
  }

  return {
    serveMedia: library.nodeHandler,

    async page() {
      const { title, revision } = await settings.all();
      return { title, revision, ...(await cache.remember('pages', Cache.unify(revision), 600, compose)) };
    },

    async rename(title) {
      await settings.set('title', title);
      return { title };
    },

    async post(text) {
      const notice = Notice.build({ text, posted_at: new Date() });
      await repo.save(notice);
      await changed();
      return { id: notice.id };
    },

    reply: (id, text) =>
      amend(id, (notice) => {
        notice.replies().add({ text });
        return repo.save(notice);
      }),

    pin: (id, picture) =>
      amend(id, async (notice) => library.attach(notice, 'pictures', await library.add(picture, { name: 'picture' }))),

    async close() {
      await library.close();
      await cache.close();
      await storage.close();
    },
  };
}
