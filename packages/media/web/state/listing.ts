import { useEffect, useState } from 'preact/hooks';
import type { FolderJson, ItemJson, LibraryJson } from '../../src/http/api-types';
import { api, messageOf } from '../api';
import { go, type Route } from './route';

/** Enough of an item to show its tile, and to rename, move or delete it. */
export type Entry = Pick<ItemJson, 'id' | 'title' | 'parent' | 'file'>;

export interface Listing {
  /** The route that was loaded, which lags behind the address while the next one loads. */
  route: Route;
  library: LibraryJson;
  folders: Entry[];
  files: ItemJson[];
  next: number | null;
  /** Why the items could not be listed. */
  error?: string;
}

/** The folders from the top level down to `id`; empty when it is not in the tree. */
export function trailTo(folders: readonly FolderJson[], id: number | null): FolderJson[] {
  for (const folder of folders) {
    const below = folder.id === id ? [] : trailTo(folder.folders, id);
    if (folder.id === id || below.length > 0) return [folder, ...below];
  }
  return [];
}

async function load(route: Route): Promise<Listing> {
  const { folder, search, pages } = route;
  const library = await api.library();
  const trail = trailTo(library.folders, folder);
  const empty = { route, library, folders: [], files: [], next: null };
  if (!search && folder !== null && trail.length === 0) return { ...empty, error: 'This folder no longer exists.' };
  try {
    const { items, next } = await api.items({ ...(search ? { q: search } : { folder }), after: pages.at(-1) });
    const inside = search || pages.length > 0 ? [] : (trail.at(-1)?.folders ?? library.folders);
    const folders = inside.map(({ id, title }) => ({ id, title, parent: folder, file: null }));
    return {
      ...empty,
      folders: [...folders, ...items.filter(({ file }) => !file)],
      files: items.filter(({ file }) => file),
      next,
    };
  } catch (error) {
    return { ...empty, error: messageOf(error) };
  }
}

export function useListing(route: Route) {
  const [state, setState] = useState<{ listing?: Listing; error?: string }>({});
  const [reloads, setReloads] = useState(0);
  useEffect(() => {
    let isLatest = true;
    load(route).then(
      (listing) => {
        if (!isLatest) return;
        // The last items of a page were moved or deleted.
        const isPastEnd =
          !listing.error && route.pages.length > 0 && listing.files.length + listing.folders.length === 0;
        if (isPastEnd) go({ ...route, pages: route.pages.slice(0, -1) }, { replace: true });
        else setState({ listing, error: listing.error });
      },
      (error: unknown) => isLatest && setState(({ listing }) => ({ listing, error: messageOf(error) })),
    );
    return () => void (isLatest = false);
  }, [route, reloads]);
  return { ...state, reload: () => setReloads((count) => count + 1) };
}
