import type { Listing } from '../state/listing';
import { Button } from './button';
import { Icon } from './icon';

export function EmptyNotice({ listing: { route } }: { listing: Listing }) {
  const place = route.folder === null ? 'Your library' : 'This folder';
  return (
    <div class="notice">
      <Icon name={route.search ? 'search' : 'picture'} />
      <h2>{route.search ? 'Nothing found' : `${place} is empty`}</h2>
      <p>
        {route.search
          ? 'No title, file name or description holds this text. Try fewer letters.'
          : 'Choose Upload, or drop files anywhere on this page.'}
      </p>
    </div>
  );
}

export function ErrorNotice({ message, onRetry }: { message: string; onRetry: () => void }) {
  return (
    <div class="notice failed" role="alert">
      <Icon name="warning" />
      <h2>This could not be loaded</h2>
      <p>{message}</p>
      <Button label="Try again" onClick={onRetry} />
    </div>
  );
}
