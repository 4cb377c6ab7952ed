import { useEffect, useState } from 'preact/hooks';
import type { FolderJson } from '../../src/http/api-types';
import { base } from '../api';
import { dropTarget, type Drops } from '../state/dragging';
import { trailTo } from '../state/listing';
import { inFolder, linkTo } from '../state/route';
import { Icon } from './icon';

interface Props {
  folders: readonly FolderJson[];
  /** `undefined` while search results are on show. */
  current: number | null | undefined;
  drops: Drops;
}

function FolderLink({ id, title, current, drops }: Omit<Props, 'folders'> & { id: number | null; title: string }) {
  return (
    <a
      {...linkTo(inFolder(id))}
      {...dropTarget(id, drops)}
      draggable={false}
      aria-current={id === current ? 'page' : undefined}
    >
      <Icon name={id === null ? 'home' : 'folder'} />
      <bdi>{title}</bdi>
    </a>
  );
}

function Branch({ folder, ...shared }: Omit<Props, 'folders'> & { folder: FolderJson }) {
  const leadsToCurrent = trailTo([folder], shared.current ?? null).length > 0;
  const [isOpen, setOpen] = useState(leadsToCurrent);
  useEffect(() => void (leadsToCurrent && setOpen(true)), [leadsToCurrent, shared.current]);
  return (
    <li>
      <div class="tree-row">
        {folder.folders.length > 0 && (
          <button
            type="button"
            aria-expanded={isOpen}
            aria-label={`Folders in ${folder.title}`}
            onClick={() => setOpen(!isOpen)}
          >
            <Icon name="right" />
          </button>
        )}
        <FolderLink id={folder.id} title={folder.title} {...shared} />
      </div>
      {isOpen && <Branches folders={folder.folders} {...shared} />}
    </li>
  );
}

function Branches({ folders, ...shared }: Props) {
  return folders.length === 0 ? null : (
    <ul>
      {folders.map((folder) => (
        <Branch key={folder.id} folder={folder} {...shared} />
      ))}
    </ul>
  );
}

const SHORTCUTS = { '/': 'Search', Space: 'Select', F2: 'Rename', M: 'Move', Del: 'Delete' };

export function FolderTree(props: Props) {
  return (
    <>
      <p class="brand">
        <img src={`${base}/assets/manager.svg`} alt="" width={28} height={28} /> Media
      </p>
      <nav class="tree" aria-label="Folders">
        <div class="tree-row">
          <FolderLink id={null} title="Library" current={props.current} drops={props.drops} />
        </div>
        <Branches {...props} />
      </nav>
      <p class="shortcuts">
        {Object.entries(SHORTCUTS).map(([key, action]) => (
          <span key={key}>
            <kbd>{key}</kbd> {action}
          </span>
        ))}
      </p>
    </>
  );
}
