import { useEffect, useRef } from 'preact/hooks';
import { currentRoute, go, type Route } from '../state/route';
import { Button } from './button';
import { Icon } from './icon';

interface Props {
  route: Route;
  accept: string | undefined;
  onMenu: () => void;
  onNewFolder: () => void;
  onFiles: (files: File[]) => void;
}

const TYPING_PAUSE_MS = 200;

function SearchBox({ route }: { route: Route }) {
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<number>();

  function search(): void {
    timer.current = undefined;
    const from = currentRoute();
    go({ ...from, search: input.current!.value.trim(), pages: [] }, { replace: from.search !== '' });
  }

  useEffect(() => {
    const box = input.current!;
    const isTyping = timer.current !== undefined;
    if (!isTyping && box.value.trim() !== route.search) box.value = route.search;
  }, [route]);

  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent): void {
      if (event.key !== '/' || (event.target as Element).closest('dialog, input:not([type=checkbox])')) return;
      event.preventDefault();
      input.current?.select();
    }
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  function searchSoon(): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(search, TYPING_PAUSE_MS);
  }

  return (
    <div class="search" role="search">
      <Icon name="search" />
      <input
        ref={input}
        type="search"
        maxLength={255}
        placeholder="Search"
        aria-label="Search all media"
        onInput={searchSoon}
      />
    </div>
  );
}

export function TopBar({ route, accept, onMenu, onNewFolder, onFiles }: Props) {
  const picker = useRef<HTMLInputElement>(null);
  function takeFiles(): void {
    onFiles([...(picker.current!.files ?? [])]);
    // Otherwise choosing the same file again would be no change.
    picker.current!.value = '';
  }
  return (
    <header class="top-bar">
      <Button label="Show folders" icon="menu" look="bare menu-button" onClick={onMenu} />
      <SearchBox route={route} />
      <Button label="New folder" icon="newFolder" look="shrinks" onClick={onNewFolder} />
      <Button label="Upload" icon="upload" look="primary shrinks" onClick={() => picker.current?.click()} />
      <input ref={picker} type="file" multiple hidden accept={accept} onChange={takeFiles} />
    </header>
  );
}
