import { SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDuration, formatFixed } from '../../views/format.ts';
import { dateSpan } from '../../views/periods.ts';
import { runKinds } from '../../views/run-kinds.ts';
import { describeColumns } from '../../views/setup/facts.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import type { RunColumn } from '../library/LibraryTable.tsx';
import { Library } from '../library/Library.tsx';
import { Button } from '../ui/Button.tsx';
import { RowLink, TwoLines } from '../ui/DataTable.tsx';
import { localMoment } from '../ui/dates.ts';
import { CancelOrResume, DeleteRun, LabelRun } from './RunActions.tsx';
import { homeOf, RunState, useHome } from './status.tsx';

export function ActiveRunCount(): ReactNode {
  const { data: count } = useOperation(
    'activeRunCount',
    {},
    { refetchInterval: ({ state }) => (state.data ? 700 : 5000) },
  );
  return count ? <span className="badge info">{count} active</span> : null;
}

/** A run's name, or else `title`, over a line of `details` and the start of its note. */
export function RunLink({
  run,
  title,
  details,
}: {
  run: RunSummary;
  title: string;
  details: string[];
}): ReactNode {
  const home = useHome(run.kind, run.portfolioTitle !== undefined);
  const below = [...(run.name === undefined ? [] : [title]), ...details, `run ${run.run}`];
  return (
    <>
      <TwoLines below={below.join(' · ')}>
        <RowLink
          href={run.restorableUntil ? undefined : hrefTo(home.name, run.run)}
          title={run.name ?? title}
        />
      </TwoLines>
      {run.note && (
        <div className="run-note muted small" title={run.note}>
          {run.note}
        </div>
      )}
    </>
  );
}

export const runColumns = {
  model: {
    heading: 'Run',
    sort: 'name',
    cell: (run) => (
      <RunLink
        run={run}
        title={run.title}
        details={
          runKinds[run.kind].options
            ? [run.portfolioTitle ?? runKinds[run.kind].label, run.method]
            : [run.method]
        }
      />
    ),
  },
  data: {
    heading: 'Data',
    sort: 'dataset',
    cell: (run) => (
      <TwoLines
        below={run.testFrom ? `Tested from ${run.testFrom}` : dateSpan(run)}
      >{`${run.dataset} · ${describeColumns(run)}`}</TwoLines>
    ),
  },
  status: { heading: 'Status', sort: 'status', cell: (run) => <RunState run={run} /> },
  periods: {
    heading: 'Periods',
    sort: 'periods',
    kind: 'figure',
    cell: (run) => formatFixed(run.observations),
  },
  took: { heading: 'Took', sort: 'took', kind: 'figure', cell: (run) => formatDuration(run.seconds) },
  started: { heading: 'Started', sort: 'started', kind: 'figure', cell: (run) => localMoment(run.createdAt) },
  actions: {
    heading: 'Actions',
    kind: 'actions',
    cell: (run) => (
      <>
        <CancelOrResume run={run} variant="quiet" />
        <LabelRun run={run} variant="quiet" />
        <Button
          variant="quiet"
          icon={SlidersHorizontal}
          aria-label={`Run ${run.run} again with changes`}
          onClick={() => navigate(homeOf(run), 'refit', run.run)}
        />
        <DeleteRun run={run} variant="quiet" />
      </>
    ),
  },
} satisfies Record<string, RunColumn>;

export function RunList(): ReactNode {
  return (
    <Library
      screen="runs"
      title="Runs"
      subtitle="Every fit and backtest, with the data and settings that repeat it"
      columns={Object.values(runColumns)}
    >
      Fit a model to a dataset, and its progress and results appear here.
      <br />
      To open a colleague’s run, drop its .volrun file on this page.
    </Library>
  );
}
