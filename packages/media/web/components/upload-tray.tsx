import { useEffect } from 'preact/hooks';
import { count } from '../format';
import { isPending, type Upload } from '../state/uploads';
import { Button } from './button';
import { Icon } from './icon';

interface Props {
  list: Upload[];
  cancel: (upload: Upload) => void;
  dismiss: () => void;
}

const LINGER_MS = 4000;

export function UploadTray({ list, cancel, dismiss }: Props) {
  const pending = list.filter(isPending).length;
  const failed = list.filter(({ state }) => state === 'failed').length;
  const allWent = list.length > 0 && pending + failed === 0;
  // Failures stay until they have been read.
  useEffect(() => {
    const timer = allWent ? setTimeout(dismiss, LINGER_MS) : undefined;
    return () => clearTimeout(timer);
  }, [allWent]);
  if (list.length === 0) return null;

  const outcome =
    failed > 0 ? `${failed} of ${count(list.length, 'upload')} failed` : `${count(list.length, 'file')} uploaded`;
  return (
    <section class="tray" aria-label="Uploads">
      <header>
        <h2 aria-live="polite">{pending > 0 ? `Uploading ${count(pending, 'file')}…` : outcome}</h2>
        {pending === 0 && <Button label="Close uploads" icon="close" look="bare" onClick={dismiss} />}
      </header>
      <ul tabIndex={0}>
        {list.map((upload) => (
          <li key={upload.id} class={upload.state}>
            <div>
              <bdi class="title">{upload.file.name}</bdi>
              {isPending(upload) && <progress value={upload.progress} aria-label={upload.file.name} />}
              {upload.error && <p>{upload.error}</p>}
            </div>
            {isPending(upload) ? (
              <Button label={`Cancel ${upload.file.name}`} icon="close" look="bare" onClick={() => cancel(upload)} />
            ) : (
              <Icon name={upload.state === 'done' ? 'check' : 'warning'} />
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
