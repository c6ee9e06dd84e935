// The two tabs that show a portfolio over time.
import { useMemo, type ReactNode } from 'react';
import { capitalise } from '../../views/format.ts';
import { statisticRows, tradingTerms } from '../../views/portfolio/figures.ts';
import { costWords } from '../../engine/risk/portfolio/summary.ts';
import {
  drawdownChart,
  portfolioVolatilityChart,
  riskContributionsChart,
  turnoverChart,
  wealthChart,
  weightsChart,
} from '../../views/portfolio/charts.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { DataTable } from '../ui/DataTable.tsx';
import { Explained } from '../ui/Explained.tsx';
import { Panel } from '../ui/Panel.tsx';
import { ExportTableButton } from '../ui/TablePanel.tsx';
import type { PortfolioProps } from './portfolio-props.ts';

function Statistics({ detail, backtest, portfolio }: PortfolioProps): ReactNode {
  return (
    <Panel
      flush
      title="Statistics"
      subtitle={capitalise(costWords(portfolio))}
      actions={<ExportTableButton title="Statistics" run={detail.summary.run} table="portfolio" />}
    >
      <DataTable
        tall
        label="Statistics"
        rows={statisticRows(portfolio, detail.sample.unit)}
        columns={[
          {
            heading: 'Statistic',
            cell: ({ label, help }) => <Explained explanation={help}>{label}</Explained>,
          },
          { heading: 'Portfolio', kind: 'figure', cell: (row) => row.portfolio },
          {
            heading: 'Equal',
            explanation: 'Equal weights, with the same rebalancing and costs.',
            kind: 'figure',
            cell: (row) => row.equalWeights,
          },
        ]}
      />
      <p className="panel-body muted small">{tradingTerms(backtest.options)}.</p>
    </Panel>
  );
}

export function PerformanceTab(props: PortfolioProps): ReactNode {
  const { detail, portfolio } = props;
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
      <Statistics {...props} />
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
