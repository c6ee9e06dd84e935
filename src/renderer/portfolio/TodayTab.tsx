import { Download } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { todayRemark, todayTable } from '../../views/portfolio/tables.ts';
import { todayChart } from '../../views/portfolio/charts.ts';
import { useAction } from '../api/hooks.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { Button } from '../ui/Button.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { saveDownload } from '../ui/save.ts';
import { Empty } from '../ui/states.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import type { PortfolioProps } from './portfolio-props.ts';

export function TodayTab({ detail, portfolio }: PortfolioProps): ReactNode {
  const { today } = portfolio;
  const chart = useMemo(() => todayChart(portfolio), [portfolio]);
  const save = useAction('exportTable', saveDownload);
  if (!today || !chart) {
    return (
      <Empty title="No weights for today">
        {portfolio.performance.ruinedAt === undefined
          ? 'The last window failed. The Refits tab on the Risk screen says why.'
          : 'Nothing is left to invest.'}
      </Empty>
    );
  }
  return (
    <>
      <ErrorNotice error={save.error} />
      <div className="columns top">
        <TablePanel
          table={todayTable(detail, portfolio.names, today)}
          footnote={todayRemark(today)}
          saveButton={
            <Button
              variant="primary"
              icon={Download}
              onClick={() => save.mutate({ run: detail.summary.run, table: 'today' })}
            >
              Export weights
            </Button>
          }
        />
        <ChartPanel chart={chart} height={320} />
      </div>
    </>
  );
}
