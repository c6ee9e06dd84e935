// VaR and ES from the end of the data, of a backtest or of a fit's forecast.
import type { BacktestResult, RiskFigures } from '../../engine/risk/backtest-types.ts';
import type { Observed } from '../fit/results.ts';
import { formatCount } from '../format.ts';
import { asOf, periodCell } from '../periods.ts';
import type { Block } from '../section.ts';
import { column, exportColumn, figureColumn, table, type Column, type Table } from '../table.ts';
import { formatLevel, formatMoney, formatReturn, profitAt, type ReturnScale } from './risk-figures.ts';

export interface RiskRun extends Observed {
  request: { selection: ReturnScale };
}

export interface NextRisk {
  /** Whose risk it is, where the run has several series. */
  subject?: string;
  horizon: number;
  levels: number[];
  side?: 'short';
  figures: RiskFigures;
}

interface Row {
  level: number;
  var: number;
  es: number;
}

function moneyColumns(position: number, scale: ReturnScale, side?: 'short'): Column<Row>[] {
  const money = (amount: number): string => formatMoney(amount, position);
  const bias = side
    ? ' With log returns it slightly understates the mean loss of a short position.'
    : ' With log returns it slightly overstates the mean loss, and never understates it.';
  return [
    exportColumn('position', () => position),
    figureColumn('VaR in money', (row) => profitAt(row.var, position, scale, side), money, {
      key: 'var_money',
      help: 'The change in the position’s worth at the VaR’s return.',
    }),
    figureColumn('ES in money', ({ es }) => profitAt(es, position, scale, side), money, {
      key: 'es_money',
      help: `The change in the position’s worth at the ES’s return.${scale.returns === 'log' ? bias : ''}`,
    }),
  ];
}

/** With a position, the figures are given in money too. */
export function nextRiskTable(run: RiskRun, risk: NextRisk, position?: number): Table {
  const { subject, horizon, levels, side, figures } = risk;
  const scale = run.request.selection;
  const last = run.sample.values[0].length - 1;
  const format = (value: number): string => formatReturn(value, scale);
  return table(
    {
      title:
        horizon === 1 ? 'Risk in the next period' : `Risk over the next ${formatCount(horizon, 'period')}`,
      subtitle: `${subject ? `${subject} · ` : ''}As of ${asOf(run, last)} · ${side ? 'short side: minus the ' : ''}${scale.unit} ${scale.returns} return · a loss is negative`,
      keepsEmptyColumns: true,
    },
    levels.map((level, place): Row => ({ level, var: figures.var[place], es: figures.es[place] })),
    [
      exportColumn('as_of', () => periodCell(run, last).text),
      exportColumn('horizon', () => horizon),
      exportColumn('unit', () => scale.unit),
      column(
        'Level',
        ({ level }) => ({ text: formatLevel(level), note: `${formatLevel(1 - level)} confidence` }),
        {
          value: ({ level }) => level,
        },
      ),
      figureColumn('VaR', (row) => row.var, format, {
        key: 'var',
        help: 'Value at risk: the return falls below this with the probability of the level.',
        isStrong: () => true,
      }),
      figureColumn('ES', ({ es }) => es, format, {
        help: 'Expected shortfall: the mean return if it does fall below the VaR.',
        isStrong: () => true,
      }),
      ...(position === undefined ? [] : moneyColumns(position, scale, side)),
    ],
  );
}

export const nextRiskOf = ({ next, options, portfolio }: BacktestResult): NextRisk | undefined =>
  next && {
    subject: portfolio?.title,
    horizon: options.horizon,
    levels: options.levels,
    side: options.side,
    figures: next,
  };

/** The table, or else why there is none. */
export function nextRiskBlock(run: RiskRun, backtest: BacktestResult): Block {
  const risk = nextRiskOf(backtest);
  if (risk) return nextRiskTable(run, risk);
  const text =
    backtest.portfolio?.performance.ruinedAt === undefined
      ? 'The last window failed. The table of refits says why.'
      : 'Nothing is left to hold.';
  return { kind: 'notice', tone: 'caution', title: 'No VaR for the period to come', text };
}
