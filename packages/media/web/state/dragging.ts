import type { Entry } from './listing';

/** What to do with things dropped on a folder; `null` is the top level. */
export interface Drops {
  entries(entries: Entry[], folder: number | null): void;
  files(files: File[], folder: number | null, directories: Set<File>): void;
}

let dragged: Entry[] = [];

export const holdsFiles = (event: DragEvent): boolean =>
  dragged.length === 0 && event.dataTransfer?.types.includes('Files') === true;

export function dragSource(entries: () => Entry[]) {
  return {
    draggable: true,
    onDragStart(event: DragEvent) {
      dragged = entries();
      event.dataTransfer?.setData('application/x-medusa-items', dragged.map(({ id }) => id).join());
    },
    onDragEnd: () => void (dragged = []),
  };
}

export function dropFiles(event: DragEvent, folder: number | null, drops: Drops): void {
  const directories = new Set<File>();
  const files = [...(event.dataTransfer?.items ?? [])].flatMap((item) => {
    const file = item.getAsFile();
    if (file && item.webkitGetAsEntry()?.isDirectory) directories.add(file);
    return file ? [file] : [];
  });
  drops.files(files, folder, directories);
}

/** Props that let an element stand for a folder that takes items, and files from the desktop. */
export function dropTarget(folder: number | null, drops: Drops) {
  const movable = () => dragged.filter(({ id, parent }) => id !== folder && parent !== folder);
  const highlight = (event: DragEvent, on: boolean) =>
    (event.currentTarget as Element).toggleAttribute('data-drop', on);
  return {
    onDragOver(event: DragEvent) {
      if (!holdsFiles(event) && movable().length === 0) return;
      event.preventDefault();
      highlight(event, true);
    },
    onDragLeave: (event: DragEvent) => highlight(event, false),
    onDrop(event: DragEvent) {
      event.preventDefault();
      highlight(event, false);
      if (holdsFiles(event)) dropFiles(event, folder, drops);
      else if (movable().length > 0) drops.entries(movable(), folder);
      dragged = [];
    },
  };
}
