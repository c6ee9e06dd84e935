import { useEffect, useId, useRef, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { ErrorNotice } from './Notice.tsx';

interface Props {
  title: string;
  confirmLabel: string;
  destructive?: boolean;
  /** The state of the request that confirming starts. */
  request?: { isPending: boolean; error: Error | null };
  onConfirm(): void;
  onClose(): void;
  children: ReactNode;
}

/** A modal form, shown for as long as it is rendered. */
export function Dialog({
  title,
  confirmLabel,
  destructive,
  request,
  onConfirm,
  onClose,
  children,
}: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={heading} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onConfirm();
        }}
      >
        <h2 id={heading}>{title}</h2>
        {children}
        <ErrorNotice error={request?.error} />
        <div className="row end">
          <Button onClick={() => dialog.current?.close()}>Cancel</Button>
          <Button type="submit" variant={destructive ? 'danger' : 'primary'} disabled={request?.isPending}>
            {confirmLabel}
          </Button>
        </div>
      </form>
    </dialog>
  );
}
