import type { ReactNode } from 'react';
import { formatDuration, formatPercent } from '../../views/format.ts';
import { runKinds } from '../../views/run-kinds.ts';
import type { RunStatus } from '../../workspace/jobs/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { usePath } from '../frame/route.ts';
import { Badge, type Tone } from '../ui/Notice.tsx';

export const statuses: Record<RunStatus, { label: string; tone: Tone }> = {
  queued: { label: 'Queued', tone: 'neutral' },
  running: { label: 'Running', tone: 'info' },
  done: { label: 'Done', tone: 'good' },
  failed: { label: 'Failed', tone: 'bad' },
  cancelled: { label: 'Cancelled', tone: 'neutral' },
  interrupted: { label: 'Interrupted', tone: 'caution' },
};

type State = Pick<RunSummary, 'status' | 'progress' | 'verdict'>;

export const isActive = ({ status }: State): boolean => status === 'queued' || status === 'running';

const PORTFOLIO_HOME = { name: 'portfolio', label: 'Portfolio' };

/** The screen that a run belongs to. A portfolio has two, and stays on Risk if the user is there. */
export function useHome(kind: RunSummary['kind'], isPortfolio: boolean): { name: string; label: string } {
  const [screen] = usePath();
  const { home } = runKinds[kind];
  return isPortfolio && screen !== home.name ? PORTFOLIO_HOME : home;
}

export const homeOf = ({ kind, portfolioTitle }: RunSummary): string =>
  (portfolioTitle === undefined ? runKinds[kind].home : PORTFOLIO_HOME).name;

export function RunProgressBar({ run: { progress, status } }: { run: State }): ReactNode {
  const words = [
    progress?.stage ?? statuses[status].label,
    progress?.fraction && formatPercent(progress.fraction),
    progress?.secondsLeft !== undefined &&
      `${formatDuration(Math.ceil(progress.secondsLeft)).replace('.0', '')} left`,
  ];
  return (
    <div className="run-progress">
      <span className="muted small">{words.filter(Boolean).join(' · ')}</span>
      <progress
        aria-label="Progress"
        value={status === 'running' && !progress?.fraction ? undefined : (progress?.fraction ?? 0)}
      />
    </div>
  );
}

/** Progress while a run is under way, and then its verdict. */
export function RunState({ run }: { run: State }): ReactNode {
  if (isActive(run)) return <RunProgressBar run={run} />;
  if (run.verdict) return <Badge tone={run.verdict.level}>{run.verdict.headline}</Badge>;
  return <Badge tone={statuses[run.status].tone}>{statuses[run.status].label}</Badge>;
}
