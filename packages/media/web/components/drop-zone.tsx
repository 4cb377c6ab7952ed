import { useLayoutEffect, useState } from 'preact/hooks';
import { dropFiles, holdsFiles, type Drops } from '../state/dragging';
import { Icon } from './icon';

/** Makes the whole window take files from the desktop, into the folder on show. */
export function DropZone({ folder, title, drops }: { folder: number | null; title: string; drops: Drops }) {
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', listener: (event: DragEvent) => void) =>
      addEventListener(type, listener, { signal: listening.signal });
    // An event that is already handled is over a folder, which takes the files itself.
    const isOurs = (event: DragEvent) => holdsFiles(event) && !event.defaultPrevented;
    on('dragover', (event) => {
      setOver(isOurs(event));
      if (holdsFiles(event)) event.preventDefault();
    });
    on('dragleave', (event) => event.relatedTarget === null && setOver(false));
    on('drop', (event) => {
      setOver(false);
      if (isOurs(event)) dropFiles(event, folder, drops);
      if (holdsFiles(event)) event.preventDefault();
    });
    return () => listening.abort();
  }, [folder, drops]);
  return isOver ? (
    <div class="drop-zone">
      <p>
        <Icon name="upload" /> Drop to upload to “{title}”
      </p>
    </div>
  ) : null;
}
