import { CircleStop, Pencil, Play, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useAction } from '../api/hooks.ts';
import { navigate, usePath } from '../frame/route.ts';
import { useDeleteRuns } from '../library/actions.ts';
import { CompareDialog, LabelDialog } from '../library/dialogs.tsx';
import { ActionButton } from '../ui/ActionButton.tsx';
import { Button } from '../ui/Button.tsx';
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
    <ActionButton variant={variant} icon={icon} action={action} input={{ run: run.run }}>
      {label}
    </ActionButton>
  );
}

export function DeleteRun({ run: { run }, variant }: Props): ReactNode {
  const [screen, page] = usePath();
  const remove = useDeleteRuns(() => page === run && navigate(screen));
  const button = { variant, icon: Trash2, 'aria-label': `Delete run ${run}` };
  return <ActionButton {...button} action={remove} input={{ runs: [run] }} />;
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
