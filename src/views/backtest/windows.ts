// The fits of a backtest, a row for each window.
import type { BacktestResult, WindowReport } from '../../engine/risk/backtest-types.ts';
import type { Observed } from '../fit/results.ts';
import { formatCount, formatNumber } from '../format.ts';
import { periodColumn } from '../periods.ts';
import { charts, onlySome, type Block } from '../section.ts';
import {
  column,
  exportColumn,
  figureColumn,
  table,
  type Cell,
  type Column,
  type NamedTable,
} from '../table.ts';
import { estimatePaths } from './charts.ts';

/** A large model's other parameters are in the exported table. */
const MAX_PARAMETERS = 6;
const MAX_PRINTED_WINDOWS = 12;

function stateCell({ failure, verdict, warnings }: WindowReport): Cell {
  if (failure !== undefined || !verdict) return { text: 'Failed', tone: 'bad', note: failure };
  // A verdict that is not good is among the warnings already.
  return {
    text: verdict.headline,
    tone: verdict.level,
    note: verdict.level === 'good' ? warnings.join(' ') : undefined,
  };
}

const windowColumns = (run: Observed, parameters: string[]): Column<WindowReport>[] => [
  periodColumn(run, 'Fitted from', ({ from }) => from, { key: 'from' }),
  periodColumn(run, 'To', ({ firstOrigin }) => firstOrigin, { key: 'first_origin' }),
  periodColumn(run, 'Last origin', ({ lastOrigin }) => lastOrigin, { only: 'export' }),
  column('Fit', stateCell, { key: 'verdict', value: ({ verdict }) => verdict?.headline }),
  exportColumn('failure', ({ failure }) => failure),
  ...parameters.map((name) =>
    figureColumn<WindowReport>(
      name,
      (window) => window.parameters.find((parameter) => parameter.name === name)?.estimate,
      formatNumber,
      { key: name },
    ),
  ),
];

/** A screen has room for three charts side by side, and a page for two. */
export function windowBlocks(run: Observed, backtest: BacktestResult, maxAcross = 2): Block[] {
  const windows = backtest.windows.toReversed();
  const paths = estimatePaths(backtest, run);
  const drawn = paths.slice(0, MAX_PARAMETERS);
  const across = drawn.length === 3 || drawn.length > 4 ? maxAcross : 2;
  return [
    table(
      {
        title: 'Failed windows',
        subtitle: 'Their missing forecasts are left out of the tests',
        savedAs: 'windows',
      },
      windows.filter(({ failure }) => failure !== undefined),
      windowColumns(run, []),
    ),
    ...(windows.length > 1
      ? [...charts(drawn, across, 150), ...onlySome(drawn.length, paths.length, 'parameters')]
      : []),
    table(
      {
        title: 'Refits',
        subtitle: `${formatCount(windows.length, 'window')} · newest first`,
        maxRows: MAX_PRINTED_WINDOWS,
        savedAs: 'windows',
      },
      windows,
      windowColumns(
        run,
        drawn.map(({ title }) => title),
      ),
    ),
  ];
}

export function windowsExport(run: Observed, { windows }: BacktestResult): NamedTable {
  const names = new Set(windows.flatMap(({ parameters }) => parameters.map(({ name }) => name)));
  return table({ name: 'windows', title: 'Refit windows' }, windows, windowColumns(run, [...names]));
}
