import { useRef, useState } from 'preact/hooks';
import type { Drops } from '../state/dragging';
import type { Entry } from '../state/listing';
import type { StartTask } from '../state/tasks';
import { neighbour } from './grid-keys';
import { Tile } from './tile';

interface Props {
  folders: Entry[];
  files: Entry[];
  selected: Entry[];
  drops: Drops;
  start: StartTask;
  onSelect: (entries: Entry[]) => void;
  onPreview: (id: number) => void;
}

export function Grid({ folders, files, selected, drops, start, onSelect, onPreview }: Props) {
  const root = useRef<HTMLDivElement>(null);
  const lastToggled = useRef<number>();
  const [focusedId, setFocusedId] = useState<number>();
  const entries = [...folders, ...files];
  const tabStop = entries.find(({ id }) => id === focusedId) ?? entries[0];
  const groupOf = (entry: Entry) => (selected.includes(entry) ? selected : [entry]);
  const faceAt = (event: Event) => (event.target as Element).closest('.tile')?.querySelector<HTMLElement>('.face');

  function toggle(entry: Entry, isRange: boolean): void {
    const ends = [entries.findIndex(({ id }) => id === lastToggled.current), entries.indexOf(entry)];
    if (isRange && !ends.includes(-1))
      onSelect([...selected, ...entries.slice(Math.min(...ends), Math.max(...ends) + 1)]);
    else onSelect(selected.includes(entry) ? selected.filter((each) => each !== entry) : [...selected, entry]);
    lastToggled.current = entry.id;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const face = faceAt(event);
    const entry = entries.find(({ id }) => String(id) === face?.dataset.id);
    if (!face || !entry || event.altKey) return;
    const next = neighbour([...root.current!.querySelectorAll<HTMLElement>('.face')], face, event.key);
    const remove = () => start({ kind: 'delete', entries: groupOf(entry) });
    const commands: Partial<Record<string, () => void>> =
      event.ctrlKey || event.metaKey
        ? { a: () => onSelect(entries), backspace: remove }
        : {
            ' ': () => toggle(entry, event.shiftKey),
            escape: () => onSelect([]),
            f2: () => start({ kind: 'rename', entries: [entry] }),
            m: () => start({ kind: 'move', entries: groupOf(entry) }),
            delete: remove,
          };
    const command = next ? () => next.focus() : commands[event.key.toLowerCase()];
    if (command) event.preventDefault();
    command?.();
  }

  const section = (label: string, list: Entry[]) =>
    list.length > 0 && (
      <ul class={`tiles ${label.toLowerCase()}`} aria-label={label}>
        {list.map((entry) => (
          <Tile
            key={entry.id}
            entry={entry}
            isSelected={selected.includes(entry)}
            isTabStop={entry === tabStop}
            drops={drops}
            group={() => groupOf(entry)}
            onToggle={(isRange) => toggle(entry, isRange)}
            onPreview={() => onPreview(entry.id)}
          />
        ))}
      </ul>
    );

  return (
    <div
      ref={root}
      class={`grid ${selected.length > 0 ? 'selecting' : ''}`}
      onKeyDown={onKeyDown}
      // Firefox presses a button on the way up, even when the way down was cancelled.
      onKeyUp={(event) => event.key === ' ' && event.preventDefault()}
      onFocusIn={(event) => setFocusedId(Number(faceAt(event)?.dataset.id))}
    >
      {section('Folders', folders)}
      {section('Files', files)}
    </div>
  );
}
