import type { ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import { formatLevel } from '../../views/backtest/risk-figures.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { NewFit, Refit } from '../fit/NewFit.tsx';
import { NewSet } from '../fit/NewSet.tsx';
import type { ScreenProps } from '../frame/route.ts';
import { Library } from '../library/Library.tsx';
import { runColumns } from '../runs/RunList.tsx';
import { RunPage } from '../runs/RunPage.tsx';
import { TwoLines, type TableColumn } from '../ui/DataTable.tsx';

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

export function RiskScreen({ path: [page, detail, column] }: ScreenProps): ReactNode {
  if (page === 'new') return <NewFit key={detail} kind="backtest" dataset={detail} column={column} />;
  if (page === 'set') return <NewSet kind="backtest" />;
  if (page === 'refit') return <Refit key={detail} kind="backtest" run={detail} />;
  if (page !== undefined) return <RunPage run={page} tab={detail} />;
  return (
    <Library
      screen="risk"
      title="Risk"
      subtitle="Value at risk and expected shortfall, and how they would have held"
      kind="backtest"
      columns={columns}
    >
      A backtest forecasts each period from earlier data alone, and tests the forecasts against what happened.
      <br />
      It ends with the VaR and ES for the period to come.
    </Library>
  );
}
