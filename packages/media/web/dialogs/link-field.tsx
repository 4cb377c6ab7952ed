import { useEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../components/button';

export function LinkField({ name, url }: { name: string; url: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);
  const absolute = new URL(url, location.href).href;
  useEffect(() => {
    const timer = isCopied ? setTimeout(() => setCopied(false), 1500) : undefined;
    return () => clearTimeout(timer);
  }, [isCopied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(absolute);
      setCopied(true);
    } catch {
      // Pages on plain HTTP have no clipboard API.
      input.current?.select();
      setCopied(document.execCommand('copy'));
    }
  }

  return (
    <div class="link-field">
      <label class="field">
        {name}
        <input ref={input} readOnly value={absolute} tabIndex={-1} onFocus={() => input.current?.select()} />
      </label>
      <Button
        label={isCopied ? 'Copied' : `Copy link to ${name}`}
        icon={isCopied ? 'check' : 'copy'}
        look="bare"
        onClick={() => void copy()}
      />
    </div>
  );
}
