import type { Listing } from '../state/listing';
import { go } from '../state/route';
import { Button } from './button';

export function Pager({ listing: { route, next } }: { listing: Listing }) {
  const { pages } = route;
  if (pages.length === 0 && next === null) return null;
  return (
    <nav class="pager" aria-label="Pages">
      <Button
        label="Previous"
        icon="left"
        disabled={pages.length === 0}
        onClick={() => go({ ...route, pages: pages.slice(0, -1) })}
      />
      <span>Page {pages.length + 1}</span>
      <Button
        label="Next"
        icon="right"
        look="reversed"
        disabled={next === null}
        onClick={() => go({ ...route, pages: [...pages, next!] })}
      />
    </nav>
  );
}
