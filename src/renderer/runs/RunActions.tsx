import { CircleStop, Pencil, Play, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useAction } from '../api/hooks.ts';
import { navigate, usePath } from '../frame/route.ts';
import { useDeleteRuns } from '../library/actions.ts';
import { CompareDialog, LabelDialog } from '../library/dialogs.tsx';
import { Button } from '../ui/Button.tsx';
import { Fault } from '../ui/Notice.tsx';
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
      <Fault error={action.error} />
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
  const [screen, page] = usePath();
  const remove = useDeleteRuns(() => page === run.run && navigate(screen));
  return (
    <>
      <Fault error={remove.error} />
      <Button
        variant={variant}
        icon={Trash2}
        aria-label={`Delete run ${run.run}`}
        disabled={remove.isPending}
        onClick={() => remove.mutate({ runs: [run.run] })}
      />
    </>
  );
}

export function LabelRun({ run, variant }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button
        variant={variant}
        icon={Pencil}
        aria-label={`Name and note of run ${run.run}`}
        onClick={() => setOpen(true)}
      />
      {isOpen && <LabelDialog run={run} onClose={() => setOpen(false)} />}
    </>
  );
}

export function CompareAndReport({ run }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (run.status !== 'done') return null;
  return (
    <>
      <Button onClick={() => setOpen(true)}>Compare</Button>
      <Button onClick={() => navigate('reports', run.run)}>Report</Button>
      {isOpen && <CompareDialog run={run} onClose={() => setOpen(false)} />}
    </>
  );
}
