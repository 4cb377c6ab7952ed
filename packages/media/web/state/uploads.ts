import { useEffect, useReducer, useRef } from 'preact/hooks';
import { api, messageOf } from '../api';
import { formatBytes } from '../format';

export interface Upload {
  id: number;
  file: File;
  folder: number | null;
  state: 'waiting' | 'sending' | 'done' | 'failed';
  progress: number;
  error?: string;
  controller: AbortController;
}

const AT_ONCE = 2;

export const isPending = ({ state }: Upload): boolean => state === 'waiting' || state === 'sending';

let lastId = 0;

export function useUploads(maxBytes: number, onStored: () => void) {
  const list = useRef<Upload[]>([]);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);

  function change(upload: Upload, changes: Partial<Upload>): void {
    Object.assign(upload, changes);
    redraw();
  }

  async function sendNext(): Promise<void> {
    const upload = list.current.find(({ state }) => state === 'waiting');
    if (!upload || list.current.filter(({ state }) => state === 'sending').length >= AT_ONCE) return;
    change(upload, { state: 'sending' });
    try {
      await api.upload(upload.file, upload.folder, upload.controller.signal, (progress) =>
        change(upload, { progress }),
      );
      change(upload, { state: 'done' });
      onStored();
    } catch (error) {
      change(upload, { state: 'failed', error: messageOf(error) });
    }
    void sendNext();
  }

  useEffect(() => {
    const warn = (event: Event) => list.current.some(isPending) && event.preventDefault();
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, []);

  return {
    list: list.current,
    add(files: readonly File[], folder: number | null, directories: ReadonlySet<File> = new Set()): void {
      for (const file of files) {
        const error = directories.has(file)
          ? 'This is a folder. Open it, and drop its files.'
          : file.size > maxBytes
            ? `It is ${formatBytes(file.size)}, and the limit is ${formatBytes(maxBytes)}.`
            : undefined;
        const state = error ? 'failed' : 'waiting';
        list.current.push({ id: ++lastId, file, folder, state, progress: 0, error, controller: new AbortController() });
        void sendNext();
      }
      redraw();
    },
    cancel(upload: Upload): void {
      if (upload.state === 'waiting') change(upload, { state: 'failed', error: 'Cancelled.' });
      upload.controller.abort();
    },
    dismiss(): void {
      list.current = list.current.filter(isPending);
      redraw();
    },
  };
}
