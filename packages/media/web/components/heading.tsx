import { dropTarget, type Drops } from '../state/dragging';
import { trailTo, type Listing } from '../state/listing';
import { inFolder, linkTo } from '../state/route';
import type { StartTask } from '../state/tasks';
import { Actions } from './actions';
import { Icon } from './icon';

export function Heading({
  listing: { route, library },
  drops,
  start,
}: {
  listing: Listing;
  drops: Drops;
  start: StartTask;
}) {
  const trail = route.search ? [] : trailTo(library.folders, route.folder);
  const folder = trail.at(-1);
  const above = folder || route.search ? [{ id: null, title: 'Library' }, ...trail.slice(0, -1)] : [];
  return (
    <div class="heading">
      {above.length > 0 && (
        <nav class="crumbs" aria-label="Path">
          {above.map(({ id, title }) => (
            <a key={id} {...linkTo(inFolder(id))} {...dropTarget(id, drops)}>
              <bdi>{title}</bdi>
              <Icon name="right" />
            </a>
          ))}
        </nav>
      )}
      <h1 tabIndex={-1}>{route.search ? `Results for “${route.search}”` : (folder?.title ?? 'Library')}</h1>
      {folder && (
        <Actions
          entries={[{ ...folder, parent: trail.at(-2)?.id ?? null, file: null }]}
          start={start}
          look="bare"
          noun="folder"
        />
      )}
    </div>
  );
}
