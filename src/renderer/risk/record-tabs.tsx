// The two tabs that list what happened in a backtest.
import { useMemo, type ReactNode } from 'react';
import { estimatePaths } from '../../views/backtest/charts.ts';
import { formatCount, formatFixed, formatNumber } from '../../views/format.ts';
import { formatChance, formatLevel, formatReturn } from '../../views/backtest/risk-figures.ts';
import type { Breach, WindowReport } from '../../engine/risk/backtest-types.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { DataTable, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { periodName } from '../ui/dates.ts';
import { Badge } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { ExportTableButton } from '../ui/TablePanel.tsx';
import { Empty } from '../ui/states.tsx';
import type { BacktestProps } from './backtest-props.ts';

/** A large model's other parameters are in the exported table. */
const MAX_PARAMETERS = 6;

export function BreachesTab({ detail, level: { level, breaches, expected } }: BacktestProps): ReactNode {
  const against = `${formatFixed(expected, 1)} expected`;
  if (breaches.length === 0) {
    return (
      <Empty title={`No return fell below the ${formatLevel(level)} VaR`}>
        <p className="muted">With {against}, the Tests tab says whether that is too few.</p>
      </Empty>
    );
  }
  const figure = (heading: string, value: (breach: Breach) => number): TableColumn<Breach> => ({
    heading,
    kind: 'figure',
    cell: (breach) => formatReturn(value(breach), detail.request.selection, breaches[0].var),
  });
  const columns: TableColumn<Breach>[] = [
    { heading: detail.times ? 'Date' : 'Observation', cell: ({ target }) => periodName(detail, target) },
    { heading: 'Forecast as of', cell: ({ origin }) => periodName(detail, origin) },
    figure('Return', (breach) => breach.realized),
    figure('VaR', (breach) => breach.var),
    figure('ES', (breach) => breach.es),
    figure('Beyond VaR', (breach) => breach.realized - breach.var),
    {
      heading: 'Forecast chance',
      explanation: 'The probability that the forecast gave to a return this bad or worse.',
      kind: 'figure',
      cell: ({ pit }) => formatChance(pit),
    },
  ];
  return (
    <Panel
      flush
      title={`Breaches of the ${formatLevel(level)} VaR`}
      subtitle={`${formatFixed(breaches.length)} against ${against} · newest first`}
      actions={<ExportTableButton title="Breaches" run={detail.summary.run} table="breaches" />}
    >
      <DataTable tall label="Breaches" columns={columns} rows={breaches.toReversed()} />
    </Panel>
  );
}

function WindowState({ failure, verdict, warnings }: WindowReport): ReactNode {
  if (failure === undefined && verdict) {
    const badge = <Badge tone={verdict.level}>{verdict.headline}</Badge>;
    return warnings.length > 0 && verdict.level === 'good' ? (
      <TwoLines below={warnings.join(' ')}>{badge}</TwoLines>
    ) : (
      badge
    );
  }
  return (
    <TwoLines below={failure ?? ''}>
      <Badge tone="bad">Failed</Badge>
    </TwoLines>
  );
}

export function WindowsTab({ detail, backtest }: BacktestProps): ReactNode {
  const { windows } = backtest;
  const charts = useMemo(() => estimatePaths(backtest, detail).slice(0, MAX_PARAMETERS), [backtest, detail]);
  const save = (title: string): ReactNode => (
    <ExportTableButton title={title} run={detail.summary.run} table="windows" />
  );
  const failed = windows.filter(({ failure }) => failure !== undefined);
  const columns: TableColumn<WindowReport>[] = [
    {
      heading: 'Fitted on',
      cell: ({ from, firstOrigin }) => (
        <span className="nowrap">{`${periodName(detail, from)} to ${periodName(detail, firstOrigin)}`}</span>
      ),
    },
    { heading: 'Fit', cell: (window) => <WindowState {...window} /> },
    ...charts.map(({ title }): TableColumn<WindowReport> => ({
      heading: title,
      kind: 'figure',
      cell: ({ parameters }) => formatNumber(parameters.find(({ name }) => name === title)?.estimate),
    })),
  ];
  return (
    <>
      {failed.length > 0 && (
        <Panel
          flush
          title="Failed windows"
          subtitle="Their missing forecasts are left out of the tests"
          actions={save('Failed windows')}
        >
          <DataTable label="Failed windows" columns={columns.slice(0, 2)} rows={failed} />
        </Panel>
      )}
      {windows.length > 1 && charts.length > 0 && (
        <LinkedZoom>
          <div className={charts.length % 3 === 0 || charts.length === 5 ? 'columns three' : 'columns'}>
            {charts.map((chart) => (
              <ChartPanel key={chart.title} chart={chart} height={150} />
            ))}
          </div>
        </LinkedZoom>
      )}
      <Panel
        flush
        title="Refits"
        subtitle={`${formatCount(windows.length, 'window')} · newest first`}
        actions={save('Refits')}
      >
        <DataTable label="Refits" columns={columns} rows={windows.toReversed()} />
      </Panel>
    </>
  );
}
