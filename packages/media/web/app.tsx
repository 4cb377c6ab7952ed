import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from './api';
import { Actions } from './components/actions';
import { Button } from './components/button';
import { DropZone } from './components/drop-zone';
import { FolderTree } from './components/folder-tree';
import { Grid } from './components/grid';
import { Heading } from './components/heading';
import { EmptyNotice, ErrorNotice } from './components/notice';
import { Pager } from './components/pager';
import { TopBar } from './components/top-bar';
import { UploadTray } from './components/upload-tray';
import { Modal } from './dialogs/modal';
import { Preview } from './dialogs/preview';
import { TaskDialog } from './dialogs/task-dialog';
import { describe } from './format';
import type { Drops } from './state/dragging';
import { trailTo, useListing, type Entry } from './state/listing';
import { go, inFolder, useRoute } from './state/route';
import { moveAll, type Task } from './state/tasks';
import { useToast } from './state/toast';
import { useUploads } from './state/uploads';

export function App() {
  const route = useRoute();
  const { listing, error, reload } = useListing(route);
  const uploads = useUploads(listing?.library.maxBytes ?? Infinity, reload);
  const [toast, showToast] = useToast();
  const [selectedIds, setSelectedIds] = useState<number[]>([]);
  const [task, setTask] = useState<Task>();
  const [previewId, setPreviewId] = useState<number>();
  const [isDrawerOpen, setDrawerOpen] = useState(false);
  const hasLoaded = useRef(false);

  const { folders = [], files = [], library } = listing ?? {};
  const selected = [...folders, ...files].filter(({ id }) => selectedIds.includes(id));
  const select = (entries: Entry[]) => setSelectedIds(entries.map(({ id }) => id));
  const previewed = files.find(({ id }) => id === previewId);
  const place = trailTo(library?.folders ?? [], route.folder).at(-1)?.title ?? 'Library';

  useLayoutEffect(() => {
    select([]);
    setPreviewId(undefined);
    setDrawerOpen(false);
  }, [route]);
  useLayoutEffect(() => scrollTo(0, 0), [listing?.route]);
  useEffect(() => void (document.title = `${place} · Media`), [place]);
  // When the focused item has gone, the keyboard carries on from the grid, not from the top of the page.
  useEffect(() => {
    const landing = document.querySelector<HTMLElement>('.face[tabindex="0"]') ?? document.querySelector('h1');
    if (hasLoaded.current && document.activeElement === document.body) landing?.focus({ preventScroll: true });
    hasLoaded.current = listing !== undefined;
  }, [listing]);

  async function apply(change: Promise<unknown>, done: string): Promise<void> {
    await change.finally(reload);
    select([]);
    showToast({ text: done });
  }

  const drops: Drops = {
    entries(entries, folder) {
      apply(moveAll(entries, folder), `Moved ${describe(entries)}`).catch((failure: unknown) =>
        showToast({ text: messageOf(failure), isError: true }),
      );
    },
    files(dropped, folder, directories) {
      uploads.add(dropped, folder, directories);
      // New files come first, so that is the page to be on.
      if (folder === route.folder && (route.search || route.pages.length > 0)) go(inFolder(folder));
    },
  };
  const tree = (
    <FolderTree folders={library?.folders ?? []} current={route.search ? undefined : route.folder} drops={drops} />
  );

  return (
    <div class="app">
      <aside class="sidebar">{tree}</aside>
      <TopBar
        route={route}
        accept={library?.allowedTypes?.join()}
        onMenu={() => setDrawerOpen(true)}
        onNewFolder={() => setTask({ kind: 'new-folder' })}
        onFiles={(chosen) => drops.files(chosen, route.folder, new Set())}
      />
      <main aria-busy={!error && listing?.route !== route}>
        {listing && <Heading listing={listing} drops={drops} start={setTask} />}
        {error && <ErrorNotice message={error} onRetry={reload} />}
        {listing && !error && (
          <>
            {folders.length + files.length === 0 && <EmptyNotice listing={listing} />}
            <Grid {...{ folders, files, selected, drops }} start={setTask} onSelect={select} onPreview={setPreviewId} />
            <Pager listing={listing} />
          </>
        )}
        <div class="dock">
          <UploadTray {...uploads} />
          <div role="status">{toast && <p class={`toast ${toast.isError ? 'failed' : ''}`}>{toast.text}</p>}</div>
          {selected.length > 0 && (
            <div class="selection-bar" role="group" aria-label="Selection">
              <Button label="Clear selection" icon="close" look="bare" onClick={() => select([])} />
              <strong>{selected.length} selected</strong>
              <Actions entries={selected} start={setTask} look="shrinks" />
            </div>
          )}
        </div>
      </main>
      <DropZone folder={route.folder} title={place} drops={drops} />
      {isDrawerOpen && (
        <Modal label="Folders" look="drawer" onClose={() => setDrawerOpen(false)}>
          <div>{tree}</div>
        </Modal>
      )}
      {previewed && <Preview item={previewed} siblings={files} start={setTask} onShow={setPreviewId} />}
      {task && listing && <TaskDialog task={task} listing={listing} apply={apply} onClose={() => setTask(undefined)} />}
    </div>
  );
}
