import type { FileJson } from '../../src/http/api-types';
import { formatBytes, formatSize } from '../format';
import { dragSource, dropTarget, type Drops } from '../state/dragging';
import type { Entry } from '../state/listing';
import { inFolder, linkTo } from '../state/route';
import { Icon } from './icon';
import { Picture } from './picture';

interface Props {
  entry: Entry;
  isSelected: boolean;
  /** The grid is one stop for the Tab key, and the arrow keys move within it. */
  isTabStop: boolean;
  drops: Drops;
  group: () => Entry[];
  onToggle: (isRange: boolean) => void;
  onPreview: () => void;
}

function FileFace({ title, file }: { title: string; file: FileJson }) {
  const facts = [formatSize(file), file.size === null ? '' : formatBytes(file.size)];
  const isPhoto = file.width !== null && Math.min(file.width, file.height ?? 0) >= 160;
  return (
    <>
      <span class="thumbnail">
        <Picture src={file.thumbnail} alt="" look={isPhoto ? 'photo' : ''} />
      </span>
      <bdi class="title">{title}</bdi>
      <span class="facts">{facts.filter(Boolean).join(' · ')}</span>
    </>
  );
}

export function Tile({ entry, isSelected, isTabStop, drops, group, onToggle, onPreview }: Props) {
  const { id, title, file } = entry;
  const face = { class: 'face', title, tabIndex: isTabStop ? 0 : -1, 'data-id': id, ...dragSource(group) };
  function openOrSelect(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) onToggle(event.shiftKey);
    else onPreview();
  }
  return (
    <li class={`tile ${isSelected ? 'selected' : ''}`}>
      {file ? (
        <button type="button" {...face} onClick={openOrSelect}>
          <FileFace title={title} file={file} />
        </button>
      ) : (
        <a {...face} {...linkTo(inFolder(id))} {...dropTarget(id, drops)}>
          <Icon name="folder" />
          <bdi class="title">{title}</bdi>
        </a>
      )}
      <label class="pick">
        <input
          type="checkbox"
          tabIndex={-1}
          checked={isSelected}
          aria-label={`Select ${title}`}
          onClick={(event) => onToggle(event.shiftKey)}
        />
      </label>
    </li>
  );
}
