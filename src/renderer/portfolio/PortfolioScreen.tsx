import type { ReactNode } from 'react';
import { formatFixed, formatPercent } from '../../views/format.ts';
import type { PortfolioStatistics } from '../../engine/risk/portfolio/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { NewFit, Refit } from '../fit/NewFit.tsx';
import { NewSet } from '../fit/NewSet.tsx';
import type { ScreenProps } from '../frame/route.ts';
import { Library } from '../library/Library.tsx';
import type { RunColumn } from '../library/LibraryTable.tsx';
import { RunLink, runColumns } from '../runs/RunList.tsx';
import { RunPage } from '../runs/RunPage.tsx';
import { TwoLines, type TableColumn } from '../ui/DataTable.tsx';

function statisticColumn(
  heading: string,
  format: (statistics: PortfolioStatistics) => string,
): TableColumn<RunSummary> {
  return {
    heading,
    kind: 'figure',
    cell: ({ portfolio }) =>
      portfolio && (
        <TwoLines below={`equal: ${format(portfolio.equalWeights)}`}>{format(portfolio)}</TwoLines>
      ),
  };
}

const columns: RunColumn[] = [
  {
    heading: 'Portfolio',
    sort: 'name',
    cell: (run) => <RunLink run={run} title={run.portfolioTitle ?? run.title} details={[run.title]} />,
  },
  runColumns.data,
  runColumns.status,
  statisticColumn('Final wealth', ({ finalWealth }) => formatFixed(finalWealth, 4)),
  statisticColumn('Annual volatility', ({ annualVolatility }) => formatPercent(annualVolatility, 1)),
  runColumns.actions,
];

export function PortfolioScreen({ path: [page, detail] }: ScreenProps): ReactNode {
  if (page === 'new') return <NewFit kind="backtest" portfolio />;
  if (page === 'set') return <NewSet kind="backtest" portfolio />;
  if (page === 'refit') return <Refit key={detail} kind="backtest" portfolio run={detail} />;
  if (page !== undefined) return <RunPage run={page} tab={detail} />;
  return (
    <Library
      screen="portfolio"
      title="Portfolio"
      subtitle="Weights from a model’s covariances, and how they would have done"
      kind="portfolio"
      columns={columns}
    >
      A portfolio backtest chooses weights for several series from earlier data alone, and trades them beside
      equal weights.
      <br />
      It ends with today’s weights.
    </Library>
  );
}
