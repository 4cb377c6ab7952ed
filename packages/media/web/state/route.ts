import { useEffect, useState } from 'preact/hooks';
import { queryString } from '../api';

/** What is on show. It lives in the address, so that Back, reload and bookmarks work. */
export interface Route {
  folder: number | null;
  search: string;
  /** The cursor of each page after the first, up to this one. */
  pages: number[];
}

const CHANGED = 'popstate';

export const inFolder = (folder: number | null): Route => ({ folder, search: '', pages: [] });

export const hrefOf = ({ folder, search, pages }: Route): string =>
  location.pathname + queryString({ folder, q: search, pages: pages.join('-') });

export function currentRoute(): Route {
  const query = new URLSearchParams(location.search);
  const pages = (query.get('pages') ?? '').split('-').map(Number).filter(Boolean);
  return { folder: Number(query.get('folder')) || null, search: query.get('q') ?? '', pages };
}

export function go(route: Route, { replace = false } = {}): void {
  const isSame = hrefOf(route) === hrefOf(currentRoute());
  history[replace || isSame ? 'replaceState' : 'pushState'](null, '', hrefOf(route));
  dispatchEvent(new Event(CHANGED));
}

/** Props that make an `<a>` navigate in place, and still open in a new tab when asked. */
export function linkTo(route: Route) {
  return {
    href: hrefOf(route),
    onClick(event: MouseEvent) {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      go(route);
    },
  };
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    addEventListener(CHANGED, update);
    return () => removeEventListener(CHANGED, update);
  }, []);
  return route;
}
