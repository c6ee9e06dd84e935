import type { UseQueryResult } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalise, formatDuration, formatFixed } from '../../charts/format.ts';
import type { RunSummary } from '../../workspace/views.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { DataTable, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { dateSpan, localMoment } from '../ui/dates.ts';
import { Page } from '../ui/Page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { CancelOrResume, DeleteRun } from './RunActions.tsx';
import { describeColumns, isActive, RunState, useHome } from './status.tsx';

/** Also polls when idle, because the command line may add runs to the same workspace. */
export function useRuns(): UseQueryResult<RunSummary[]> {
  return useOperation(
    'runs',
    {},
    { refetchInterval: ({ state }) => (state.data?.some(isActive) ? 700 : 5000) },
  );
}

export function ActiveRunCount(): ReactNode {
  const count = useRuns().data?.filter(isActive).length;
  return count ? <span className="badge info">{count} active</span> : null;
}

function RunLink({ run: { run, kind, method, title, portfolioTitle } }: { run: RunSummary }): ReactNode {
  const home = useHome(kind, portfolioTitle !== undefined);
  return (
    <TwoLines below={`${kind === 'fit' ? '' : `${portfolioTitle ?? 'Backtest'} · `}${method} · run ${run}`}>
      <a className="row-title" href={hrefTo(home.name, run)}>
        {title}
      </a>
    </TwoLines>
  );
}

export const runColumns = {
  model: { heading: 'Model', cell: (run) => <RunLink run={run} /> },
  data: {
    heading: 'Data',
    cell: (run) => (
      <TwoLines
        below={run.testFrom ? `Tested from ${run.testFrom}` : dateSpan(run)}
      >{`${run.dataset} · ${describeColumns(run)}`}</TwoLines>
    ),
  },
  status: { heading: 'Status', cell: (run) => <RunState run={run} /> },
  periods: { heading: 'Periods', kind: 'figure', cell: (run) => formatFixed(run.observations) },
  took: { heading: 'Took', kind: 'figure', cell: (run) => formatDuration(run.seconds) },
  started: { heading: 'Started', kind: 'figure', cell: (run) => localMoment(run.createdAt) },
  actions: {
    heading: 'Actions',
    kind: 'actions',
    cell: (run) => (
      <>
        <CancelOrResume run={run} variant="quiet" />
        <DeleteRun run={run} variant="quiet" />
      </>
    ),
  },
} satisfies Record<string, TableColumn<RunSummary>>;

interface FilteredProps {
  screen: string;
  title: string;
  subtitle: string;
  /** What one of these runs is called. */
  noun: string;
  columns: TableColumn<RunSummary>[];
  includes(run: RunSummary): boolean;
  /** Explains them while there are none. */
  children: ReactNode;
}

/** The first page of a screen for one sort of run. */
export function FilteredRunList({
  screen,
  noun,
  columns,
  includes,
  children,
  ...heading
}: FilteredProps): ReactNode {
  const query = useRuns();
  const runs = query.data?.filter(includes) ?? [];
  const start = (
    <Button variant="primary" icon={Plus} onClick={() => navigate(screen, 'new')}>
      New {noun}
    </Button>
  );
  return (
    <Page {...heading} actions={runs.length > 0 && start}>
      <Loaded query={query}>
        {() =>
          runs.length === 0 ? (
            <Empty title={`No ${noun}s yet`}>
              <p className="muted">{children}</p>
              {start}
            </Empty>
          ) : (
            <div className="panel">
              <DataTable
                tall
                label={`${capitalise(noun)}s`}
                columns={columns}
                rows={runs}
                keyOf={(run) => run.run}
              />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

export function RunList(): ReactNode {
  return (
    <Page
      title="Runs"
      subtitle="Every fit and backtest, with the data and settings that repeat it"
      actions={
        <Button variant="primary" icon={Plus} onClick={() => navigate('runs', 'new')}>
          New fit
        </Button>
      }
    >
      <Loaded query={useRuns()}>
        {(runs) =>
          runs.length === 0 ? (
            <Empty title="No runs yet">
              <p className="muted">Fit a model to a dataset, and its progress and results appear here.</p>
            </Empty>
          ) : (
            <div className="panel">
              <DataTable
                tall
                label="Runs"
                columns={Object.values(runColumns)}
                rows={runs}
                keyOf={(run) => run.run}
              />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}
