import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../api';
import { Button } from '../components/button';
import { Modal } from './modal';

interface Props {
  heading: string;
  verb: string;
  isDangerous?: boolean;
  onSubmit: (fields: FormData) => Promise<void>;
  onClose: () => void;
  children: ComponentChildren;
}

/** Stays open, with the reason, when the server refuses. */
export function FormDialog({ heading, verb, isDangerous, onSubmit, onClose, children }: Props) {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState('');
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    onSubmit(new FormData(event.currentTarget as HTMLFormElement)).then(onClose, (failure: unknown) => {
      setError(messageOf(failure));
      setBusy(false);
    });
  }
  return (
    <Modal label={heading} look="form-dialog" onClose={onClose}>
      <form onSubmit={submit} aria-busy={isBusy}>
        <h2>{heading}</h2>
        {children}
        {error && (
          <p class="problem" role="alert">
            {error}
          </p>
        )}
        <footer>
          <Button label="Cancel" onClick={onClose} />
          <Button label={verb} look={isDangerous ? 'danger' : 'primary'} submit />
        </footer>
      </form>
    </Modal>
  );
}
