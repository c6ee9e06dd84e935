import { Download } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { todayRemark, todayRows, type TodayRow } from '../../views/portfolio/figures.ts';
import { todayChart } from '../../views/portfolio/charts.ts';
import { useAction } from '../api/hooks.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { Button } from '../ui/Button.tsx';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { periodName } from '../ui/dates.ts';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveDownload } from '../ui/save.ts';
import { Empty } from '../ui/states.tsx';
import type { PortfolioProps } from './portfolio-props.ts';

const columns: TableColumn<TodayRow>[] = [
  { heading: 'Series', cell: ({ series }) => series },
  {
    heading: 'Weight',
    explanation:
      'The share of wealth that the rule would choose at the end of the data. A short position is negative.',
    kind: 'figure',
    cell: ({ weight }) => <strong>{weight}</strong>,
  },
  {
    heading: 'Share of risk',
    explanation: 'Its share of the portfolio’s forecast variance at that weight. A hedge’s is negative.',
    kind: 'figure',
    cell: ({ riskShare }) => riskShare,
  },
];

const heldColumn: TableColumn<TodayRow> = {
  heading: 'Held',
  explanation: 'The weight from the last rebalancing, after drifting with prices.',
  kind: 'figure',
  cell: ({ held }) => held,
};

export function TodayTab({ detail, portfolio }: PortfolioProps): ReactNode {
  const { today } = portfolio;
  const chart = useMemo(() => todayChart(portfolio), [portfolio]);
  const save = useAction('exportTable', saveDownload);
  if (!today || !chart) {
    return (
      <Empty title="No weights for today">
        <p className="muted">
          {portfolio.performance.ruinedAt === undefined
            ? 'The last window failed. The Refits tab on the Risk screen says why.'
            : 'Nothing is left to invest.'}
        </p>
      </Empty>
    );
  }
  return (
    <>
      <ErrorNotice error={save.error} />
      <div className="columns top">
        <Panel
          flush
          title="Today’s weights"
          subtitle={`As of ${detail.times ? '' : 'observation '}${periodName(detail, today.origin)}`}
          actions={
            <Button
              variant="primary"
              icon={Download}
              onClick={() => save.mutate({ run: detail.summary.run, table: 'today' })}
            >
              Export weights
            </Button>
          }
        >
          <DataTable
            label="Today’s weights"
            rows={todayRows(portfolio)}
            columns={today.rebalanced ? columns : [...columns, heldColumn]}
          />
          <p className="panel-body muted small">{todayRemark(today.rebalanced)}</p>
        </Panel>
        <ChartPanel chart={chart} height={320} />
      </div>
    </>
  );
}
