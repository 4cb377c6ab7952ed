import type { FolderJson } from '../../src/http/api-types';
import { Icon } from '../components/icon';
import type { Entry } from '../state/listing';

export function TitleField({ title = '' }: { title?: string }) {
  // As file managers do, so that typing keeps the extension.
  const selectStem = ({ currentTarget }: FocusEvent) => {
    const input = currentTarget as HTMLInputElement;
    input.setSelectionRange(0, input.value.replace(/(?<=.)\.\w{1,5}$/, '').length);
  };
  return (
    <label class="field">
      Name
      <input
        name="title"
        defaultValue={title}
        required
        maxLength={255}
        autocomplete="off"
        autofocus
        onFocus={selectStem}
      />
    </label>
  );
}

interface ChoiceProps {
  folder: Omit<FolderJson, 'id'> & { id: number | null };
  moving: readonly Entry[];
}

function Choice({ folder: { id, title, folders }, moving }: ChoiceProps) {
  const isHere = id === moving[0]?.parent;
  // A folder cannot move into itself or below itself.
  const possible = folders.filter((folder) => !moving.some((entry) => entry.id === folder.id));
  return (
    <>
      <label>
        <input type="radio" name="folder" value={id ?? ''} required defaultChecked={isHere} autofocus={isHere} />
        <Icon name={id === null ? 'home' : 'folder'} />
        <bdi>{title}</bdi>
      </label>
      <div class="below">
        {possible.map((folder) => (
          <Choice key={folder.id} folder={folder} moving={moving} />
        ))}
      </div>
    </>
  );
}

export function FolderField({ folders, moving }: { folders: FolderJson[]; moving: readonly Entry[] }) {
  return (
    <div class="folder-field" role="radiogroup" aria-label="Destination">
      <Choice folder={{ id: null, title: 'Library', folders }} moving={moving} />
    </div>
  );
}
