import { ArchiveRestore, FileText, GitCompareArrows, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { MAX_RUNS } from '../../engine/compare/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Fault } from '../ui/Notice.tsx';
import { useDeleteRuns, useRestoreRuns } from './actions.ts';
import { PurgeDialog } from './dialogs.tsx';

interface Props {
  /** In the order in which they were ticked. */
  ticked: RunSummary[];
}

function obstacleTo(ticked: RunSummary[]): string | undefined {
  if (ticked.length > MAX_RUNS) return `Compare and Report take up to ${MAX_RUNS} runs.`;
  return ticked.some(({ status }) => status !== 'done')
    ? 'Compare and Report take finished runs.'
    : undefined;
}

export function TickedActions({ ticked }: Props): ReactNode {
  const runs = ticked.map(({ run }) => run);
  const remove = useDeleteRuns();
  const obstacle = obstacleTo(ticked);
  const lacks = (minRuns: number): boolean => runs.length < minRuns || obstacle !== undefined;
  return (
    <>
      <Button icon={GitCompareArrows} disabled={lacks(2)} onClick={() => navigate('compare', ...runs)}>
        Compare
      </Button>
      <Button icon={FileText} disabled={lacks(1)} onClick={() => navigate('reports', ...runs)}>
        Report
      </Button>
      <Button
        icon={Trash2}
        disabled={runs.length === 0 || remove.isPending}
        onClick={() => remove.mutate({ runs })}
      >
        Delete
      </Button>
      <Fault error={remove.error} />
      {obstacle && <span className="muted small">{obstacle}</span>}
    </>
  );
}

export function TickedDeletedActions({ ticked }: Props): ReactNode {
  const runs = ticked.map(({ run }) => run);
  const restore = useRestoreRuns();
  const [doomed, setDoomed] = useState<string[]>();
  return (
    <>
      <Button icon={ArchiveRestore} disabled={runs.length === 0} onClick={() => restore.mutate({ runs })}>
        Restore
      </Button>
      <Button icon={Trash2} disabled={runs.length === 0} onClick={() => setDoomed(runs)}>
        Delete for good
      </Button>
      <Fault error={restore.error} />
      {doomed && <PurgeDialog runs={doomed} onClose={() => setDoomed(undefined)} />}
    </>
  );
}
