import { useEffect, useId, useRef, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { Form } from './Form.tsx';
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
  // Closing cannot call back a request that was sent, so Cancel and Escape wait for its answer.
  const isSent = request?.isPending;
  return (
    <dialog
      ref={dialog}
      aria-labelledby={heading}
      onClose={onClose}
      onCancel={(event) => isSent && event.preventDefault()}
    >
      <Form className="stack" onSubmit={onConfirm}>
        <h2 id={heading}>{title}</h2>
        {children}
        <ErrorNotice error={request?.error} />
        <div className="row end">
          <Button disabled={isSent} onClick={() => dialog.current?.close()}>
            Cancel
          </Button>
          <Button type="submit" variant={destructive ? 'danger' : 'primary'} disabled={isSent}>
            {confirmLabel}
          </Button>
        </div>
      </Form>
    </dialog>
  );
}
