import { CircleStop, Play, Trash2, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import type { BatchSummary } from '../../workspace/batches/types.ts';
import { call } from '../api/client.ts';
import { queryClient, useAction } from '../api/hooks.ts';
import { announce } from '../frame/announcement.tsx';
import { navigate } from '../frame/route.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { Button } from '../ui/Button.tsx';
import { localMoment } from '../ui/dates.ts';
import { Dialog } from '../ui/Dialog.tsx';

interface Props {
  batch: BatchSummary;
  variant?: 'quiet';
}

/** The table of a batch that is being left is not read again, since the batch may be gone. */
const refreshBatches = (): Promise<void> => queryClient.invalidateQueries({ queryKey: ['batches'] });

export const useBatchAction: typeof useAction = (name, onDone) =>
  useAction(name, (output) => {
    void refreshBatches();
    if (onDone) onDone(output);
    else void queryClient.invalidateQueries({ queryKey: ['batch'] });
  });

export function CancelOrResumeBatch({ batch: { batch, status, counts }, variant }: Props): ReactNode {
  const cancel = useBatchAction('cancelBatch');
  const resume = useBatchAction('resumeBatch');
  const isRetry = status === 'done' && counts.left === 0;
  if (isRetry && counts.failed === 0) return null;
  const [action, label, icon] =
    status === 'running'
      ? [cancel, 'Cancel', CircleStop]
      : [resume, isRetry ? 'Retry failed' : 'Resume', Play];
  const look = variant ?? (label === 'Resume' ? 'primary' : undefined);
  return (
    <ActionButton variant={look} icon={icon} action={action} input={{ batch }}>
      {label}
    </ActionButton>
  );
}

/** Asks nothing first, because it can be undone. */
export function DeleteBatch({ batch: { batch }, variant }: Props): ReactNode {
  const remove = useBatchAction('deleteBatch', ({ restorableUntil = '' }) => {
    navigate('batches');
    announce({
      text: `Deleted the batch and its runs. Restorable until ${localMoment(restorableUntil)}.`,
      undo: () => call('restoreBatch', { batch }).then(refreshBatches),
    });
  });
  const label = `Delete batch ${batch}`;
  return (
    <ActionButton variant={variant} icon={Trash2} aria-label={label} action={remove} input={{ batch }} />
  );
}

export function DeletedBatchActions({ batch: { batch, title, counts } }: Props): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const restore = useBatchAction('restoreBatch', () => announce());
  const purge = useBatchAction('purgeBatch', () => announce());
  return (
    <>
      <ActionButton variant="quiet" icon={Undo2} action={restore} input={{ batch }}>
        Restore
      </ActionButton>
      <Button
        variant="quiet"
        icon={Trash2}
        aria-label={`Delete batch ${batch} for good`}
        onClick={() => setAsking(true)}
      />
      {isAsking && (
        <Dialog
          destructive
          title="Delete this batch for good?"
          confirmLabel="Delete for good"
          request={purge}
          onConfirm={() => purge.mutate({ batch })}
          onClose={() => setAsking(false)}
        >
          <p>
            {title}, on {formatFixed(counts.series)} series. Its runs go with it, and cannot be restored.
          </p>
        </Dialog>
      )}
    </>
  );
}
