import { CircleStop, Play, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../workspace/views.ts';
import { useAction } from '../api/hooks.ts';
import { navigate, usePath } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { isActive } from './status.tsx';

interface Props {
  run: RunSummary;
  variant?: 'quiet';
}

/** Cancels a run that is under way, or resumes one that stopped early. */
export function CancelOrResume({ run, variant }: Props): ReactNode {
  const cancel = useAction('cancelRun');
  const resume = useAction('resumeRun');
  if (run.status === 'done') return null;
  const [action, label, icon] = isActive(run) ? [cancel, 'Cancel', CircleStop] : [resume, 'Resume', Play];
  return (
    <>
      {action.error && (
        <span className="field-error" role="alert">
          {action.error.message}
        </span>
      )}
      <Button
        variant={variant}
        icon={icon}
        disabled={action.isPending}
        onClick={() => action.mutate({ run: run.run })}
      >
        {label}
      </Button>
    </>
  );
}

export function DeleteRun({ run, variant }: Props): ReactNode {
  const [asking, setAsking] = useState(false);
  const [screen] = usePath();
  const remove = useAction('deleteRun', () => navigate(screen));
  return (
    <>
      <Button
        variant={variant}
        icon={Trash2}
        aria-label={`Delete run ${run.run}`}
        onClick={() => setAsking(true)}
      />
      {asking && (
        <Dialog
          title="Delete this run?"
          confirmLabel="Delete"
          destructive
          request={remove}
          onConfirm={() => remove.mutate({ run: run.run })}
          onClose={() => setAsking(false)}
        >
          <p>
            The results of “{run.title}” on {run.dataset} are deleted for good. The dataset stays.
          </p>
        </Dialog>
      )}
    </>
  );
}
