// The two tabs that show a portfolio over time.
import { useMemo, type ReactNode } from 'react';
import { tradingTerms } from '../../views/portfolio/statistics.ts';
import { statisticsTable } from '../../views/portfolio/tables.ts';
import {
  drawdownChart,
  portfolioVolatilityChart,
  riskContributionsChart,
  turnoverChart,
  wealthChart,
  weightsChart,
} from '../../views/portfolio/charts.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import type { PortfolioProps } from './portfolio-props.ts';

export function PerformanceTab({ detail, backtest, portfolio }: PortfolioProps): ReactNode {
  const [wealth, drawdown, volatility] = useMemo(
    () => [wealthChart, drawdownChart, portfolioVolatilityChart].map((chartOf) => chartOf(portfolio, detail)),
    [portfolio, detail],
  );
  return (
    <div className="columns aside performance">
      <div className="stack">
        <LinkedZoom>
          <ChartPanel chart={wealth} height={210} zoomControls />
          <ChartPanel chart={drawdown} height={150} />
          <ChartPanel chart={volatility} height={190} />
        </LinkedZoom>
      </div>
      <TablePanel
        table={statisticsTable(detail, portfolio)}
        footnote={`${tradingTerms(backtest.options)}.`}
      />
    </div>
  );
}

export function HoldingsTab({ detail, portfolio }: PortfolioProps): ReactNode {
  const [weights, risk, turnover] = useMemo(
    () => [weightsChart, riskContributionsChart, turnoverChart].map((chartOf) => chartOf(portfolio, detail)),
    [portfolio, detail],
  );
  return (
    <LinkedZoom>
      <ChartPanel chart={weights} height={230} zoomControls />
      <ChartPanel chart={risk} height={200} />
      <ChartPanel chart={turnover} height={140} />
    </LinkedZoom>
  );
}
