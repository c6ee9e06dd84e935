// One message at a time about what was just done. It outlives the page that caused it.
import { useMutation } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { useSyncExternalStore, type ReactNode } from 'react';
import { Button } from '../ui/Button.tsx';
import { Notice } from '../ui/Notice.tsx';

interface Message {
  text: string;
  undo?(): Promise<unknown>;
}

const SHOWN_MILLISECONDS = 20_000;
const listeners = new Set<() => void>();
let current: Message | undefined;

/** Without a message, it clears the last. */
export function announce(message?: Message): void {
  current = message;
  for (const listener of listeners) listener();
  if (message) setTimeout(() => current === message && announce(), SHOWN_MILLISECONDS);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function Shown({ text, undo }: Message): ReactNode {
  const undoing = useMutation({ mutationFn: async () => undo?.(), onSuccess: () => announce() });
  return (
    <div className="announcement">
      <Notice
        tone={undoing.error ? 'bad' : 'info'}
        action={
          <>
            {undo && (
              <Button disabled={undoing.isPending} onClick={() => undoing.mutate()}>
                Undo
              </Button>
            )}
            <Button variant="quiet" icon={X} aria-label="Dismiss" onClick={() => announce()} />
          </>
        }
      >
        {undoing.error?.message ?? text}
      </Notice>
    </div>
  );
}

export function Announcement(): ReactNode {
  const message = useSyncExternalStore(subscribe, () => current);
  return message && <Shown key={message.text} {...message} />;
}
