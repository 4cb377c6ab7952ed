import { useState } from 'preact/hooks';
import { Icon } from './icon';

/** A rendered picture, or a note in its place when the server cannot render it. */
export function Picture({ src, alt, look = '' }: { src: string; alt: string; look?: string }) {
  const [broken, setBroken] = useState<string>();
  return broken === src ? (
    <span class="no-picture">
      <Icon name="warning" /> No preview
    </span>
  ) : (
    <img key={src} class={look} src={src} alt={alt} loading="lazy" draggable={false} onError={() => setBroken(src)} />
  );
}
