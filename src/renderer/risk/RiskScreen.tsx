import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatFixed } from '../../charts/format.ts';
import { formatLevel } from '../../charts/risk-figures.ts';
import type { RunSummary } from '../../workspace/views.ts';
import { NewFit, Refit } from '../fit/NewFit.tsx';
import { navigate, type ScreenProps } from '../frame/route.ts';
import { runColumns, useRuns } from '../runs/RunList.tsx';
import { RunPage } from '../runs/RunPage.tsx';
import { Button } from '../ui/Button.tsx';
import { DataTable, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { Page } from '../ui/Page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';

function Exceedances({ run: { backtest } }: { run: RunSummary }): ReactNode {
  if (!backtest) return null;
  const [[level, { exceedances, expected }]] = Object.entries(backtest.levels);
  return (
    <TwoLines below={`${formatFixed(expected, 1)} expected at ${formatLevel(Number(level))}`}>
      {formatFixed(exceedances)} in {formatFixed(backtest.forecasts)}
    </TwoLines>
  );
}

const columns: TableColumn<RunSummary>[] = [
  runColumns.model,
  runColumns.data,
  runColumns.status,
  { heading: 'Exceedances', kind: 'figure', cell: (run) => <Exceedances run={run} /> },
  runColumns.started,
  runColumns.actions,
];

function BacktestList(): ReactNode {
  const query = useRuns();
  const backtests = query.data?.filter(({ kind }) => kind === 'backtest') ?? [];
  const start = (
    <Button variant="primary" icon={Plus} onClick={() => navigate('risk', 'new')}>
      New backtest
    </Button>
  );
  return (
    <Page
      title="Risk"
      subtitle="Value at risk and expected shortfall, and how they would have held"
      actions={backtests.length > 0 && start}
    >
      <Loaded query={query}>
        {() =>
          backtests.length === 0 ? (
            <Empty title="No backtests yet">
              <p className="muted">
                A backtest forecasts each period from earlier data alone, and tests the forecasts against what
                happened.
                <br />
                It ends with the VaR and ES for the period to come.
              </p>
              {start}
            </Empty>
          ) : (
            <div className="panel">
              <DataTable tall label="Backtests" columns={columns} rows={backtests} keyOf={(run) => run.run} />
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

export function RiskScreen({ path: [page, detail] }: ScreenProps): ReactNode {
  if (page === undefined) return <BacktestList />;
  if (page === 'new') return <NewFit kind="backtest" />;
  if (page === 'refit') return <Refit key={detail} kind="backtest" run={detail} />;
  return <RunPage run={page} tab={detail} />;
}
