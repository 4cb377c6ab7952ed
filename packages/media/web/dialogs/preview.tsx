import type { FileJson, ItemJson } from '../../src/http/api-types';
import { Actions } from '../components/actions';
import { Button } from '../components/button';
import { Icon } from '../components/icon';
import { Picture } from '../components/picture';
import { formatBytes, formatSize } from '../format';
import type { StartTask } from '../state/tasks';
import { LinkField } from './link-field';
import { Modal } from './modal';

interface Props {
  item: ItemJson;
  siblings: readonly ItemJson[];
  start: StartTask;
  onShow: (id: number | undefined) => void;
}

/** The same file from the page's own host. */
const local = (url: string): string => new URL(url, location.href).pathname;

function Stage({ file, title }: { file: FileJson; title: string }) {
  if (file.mimeType?.startsWith('video/'))
    return <video key={file.url} src={local(file.url)} controls preload="metadata" />;
  if (file.mimeType?.startsWith('audio/'))
    return <audio key={file.url} src={local(file.url)} controls preload="metadata" />;
  const isPicture = file.width !== null || file.mimeType?.startsWith('image/');
  return <Picture src={isPicture ? file.preview : file.thumbnail} alt={title} look={isPicture ? '' : 'symbol'} />;
}

function Facts({ item, file }: { item: ItemJson; file: FileJson }) {
  const facts = {
    'File name': file.originalName !== item.title && file.originalName,
    Type: file.mimeType,
    Pixels: formatSize(file),
    Size: file.size !== null && formatBytes(file.size),
    Added:
      item.createdAt && new Date(item.createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
    About: item.description,
  };
  const known = Object.entries(facts).filter(([, value]) => value);
  return (
    <dl>{known.flatMap(([name, value]) => [<dt key={name}>{name}</dt>, <dd key={`${name} value`}>{value}</dd>])}</dl>
  );
}

export function Preview({ item, siblings, start, onShow }: Props) {
  const file = item.file!;
  const step = (by: number) => onShow(siblings.at((siblings.indexOf(item) + by) % siblings.length)?.id);
  function onKeyDown({ key, target }: KeyboardEvent): void {
    if ((target as Element).matches('input, video, audio')) return;
    if (key === 'ArrowLeft' || key === 'ArrowRight') step(key === 'ArrowLeft' ? -1 : 1);
  }
  return (
    <Modal label={item.title} look="preview" onClose={() => onShow(undefined)} onKeyDown={onKeyDown}>
      <div class="stage">
        <Stage file={file} title={item.title} />
        {siblings.length > 1 && (
          <Button label="Previous file" icon="left" look="bare step back" onClick={() => step(-1)} />
        )}
        {siblings.length > 1 && <Button label="Next file" icon="right" look="bare step" onClick={() => step(1)} />}
      </div>
      <div class="details">
        <header>
          <h2>{item.title}</h2>
          <Button label="Close preview" icon="close" look="bare" autofocus onClick={() => onShow(undefined)} />
        </header>
        <Facts item={item} file={file} />
        <h3>Links</h3>
        <LinkField name="Original" url={file.url} />
        {Object.entries(file.presets).map(([name, url]) => (
          <LinkField key={name} name={name} url={url} />
        ))}
        <footer>
          <a class="button primary" href={local(file.url)} download>
            <Icon name="download" /> Download
          </a>
          <Actions entries={[item]} start={start} />
        </footer>
      </div>
    </Modal>
  );
}
