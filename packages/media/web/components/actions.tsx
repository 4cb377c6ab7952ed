import type { Entry } from '../state/listing';
import type { StartTask } from '../state/tasks';
import { Button } from './button';

interface Props {
  entries: Entry[];
  start: StartTask;
  look?: string;
  /** Added to each label: "Rename folder". */
  noun?: string;
}

export function Actions({ entries, start, look = '', noun = '' }: Props) {
  const button = (kind: 'rename' | 'move' | 'delete', verb: string) => (
    <Button label={`${verb} ${noun}`.trim()} icon={kind} look={look} onClick={() => start({ kind, entries })} />
  );
  return (
    <div class="actions">
      {entries.length === 1 && button('rename', 'Rename')}
      {button('move', 'Move')}
      {button('delete', 'Delete')}
    </div>
  );
}
