import { openCache } from '@medusa/cache-file';
import { FlexRepository } from '@medusa/flex-model';
import { connect } from '@medusa/storage';
import { Settings } from '@medusa/storage-aggregate';

/** Opens everything as an application would, making its tables on the way. */
export async function openApplication(urls, workloads, onError) {
  const opened = [];
  const keep = (part) => (opened.unshift(part), part);
  const close = async () => {
    for (const part of opened) await part.close();
  };
  try {
    const storage = keep(await connect(urls.database, { driver: urls.driver }));
    const cache = keep(await openCache(urls.cache));
    await new Settings('soak', { storage }).prepare();
    // Loading it is much of a worker's start, so a run without media leaves it out.
    const media = workloads.includes('media') ? await import('@medusa/media') : undefined;
    const library = media && keep(await media.openMediaLibrary({ storage, cache, root: urls.media, onError }));
    return { urls, storage, cache, library, repo: new FlexRepository(storage, { frozen: false }), close };
  } catch (error) {
    await close();
    throw error;
  }
}
