// The returns that fell below the VaR.
import type {
  BacktestResult,
  Breach,
  Evaluation,
  LevelEvaluation,
} from '../../engine/risk/backtest-types.ts';
import type { Observed } from '../fit/results.ts';
import { formatFixed } from '../format.ts';
import { periodColumn } from '../periods.ts';
import type { Block } from '../section.ts';
import { column, exportColumn, figureColumn, table, type Column, type NamedTable } from '../table.ts';
import { formatChance, formatLevel, formatReturn, sideWords } from './risk-figures.ts';

const MAX_PRINTED_BREACHES = 25;

/** The returns all have the decimals that `typical` needs. */
function breachColumns(run: Observed, typical?: number): Column<Breach>[] {
  const format = (value: number): string => formatReturn(value, run.sample, typical);
  return [
    periodColumn(run, 'Origin', ({ origin }) => origin, { only: 'export' }),
    periodColumn(run, run.times ? 'Date' : 'Observation', ({ target }) => target, { key: 'target' }),
    periodColumn(run, 'Forecast as of', ({ origin }) => origin, { only: 'display' }),
    figureColumn('Return', ({ realized }) => realized, format, { key: 'realized' }),
    figureColumn('VaR', (breach) => breach.var, format, { key: 'var' }),
    figureColumn('ES', ({ es }) => es, format),
    figureColumn('Beyond VaR', (breach) => breach.realized - breach.var, format, { only: 'display' }),
    column('Forecast chance', ({ pit }) => ({ text: formatChance(pit) }), {
      key: 'pit',
      value: ({ pit }) => pit,
      isFigure: true,
      help: 'The probability that the forecast gave to a return this bad or worse.',
    }),
  ];
}

export const breachBlocks = (
  run: Observed,
  { options }: BacktestResult,
  { level, breaches, expected }: LevelEvaluation,
): Block[] => [
  table(
    {
      title: `Breaches of the ${formatLevel(level)} VaR`,
      subtitle: `${formatFixed(breaches.length)} against ${formatFixed(expected, 1)} expected · ${run.sample.unit}${sideWords(options)} · newest first`,
      maxRows: MAX_PRINTED_BREACHES,
      savedAs: 'breaches',
    },
    breaches.toReversed(),
    breachColumns(run, breaches[0]?.var),
  ),
];

export const breachExports = (run: Observed, { levels }: Evaluation): NamedTable[] => [
  table(
    { name: 'breaches', title: 'Breaches' },
    () => levels.flatMap(({ level, breaches }) => breaches.map((breach) => ({ level, ...breach }))),
    [exportColumn('level', ({ level }) => level), ...breachColumns(run)],
  ),
];
