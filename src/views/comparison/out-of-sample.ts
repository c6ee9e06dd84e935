// Forecast scores and their tests, and the scoreboards of VaR and portfolios.
import type { BacktestScore } from '../../engine/compare/types.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import { capitalise, formatFixed, formatNumber, formatProbability } from '../format.ts';
import { FISSLER_ZIEGEL_HELP, formatFisslerZiegel, formatLevel } from '../backtest/risk-figures.ts';
import { portfolioStatistics, statisticCell } from '../portfolio/statistics.ts';
import { seriesChart } from '../charts/series-chart.ts';
import { axisOf } from './estimates.ts';
import { reasonsFor } from './in-sample.ts';
import { column, compactTable, figureColumn, textColumn, type Column } from '../table.ts';
import { charts, list, type Block, type Section } from '../section.ts';

const SHOWN_STATISTICS = [
  'finalWealth',
  'annualReturn',
  'annualVolatility',
  'sharpe',
  'maxDrawdown',
  'turnover',
  'costs',
];

function cumulativeCharts({ runs, backtests }: Comparison): Block[] {
  if (!backtests?.cumulative) return [];
  const { baseline, positions, dated, curves } = backtests.cumulative;
  const chart = seriesChart({
    title: 'Cumulative log-score difference',
    subtitle: `Against ${runs[baseline].label} · a rising line forecasts better`,
    layers: [
      {
        name: runs[baseline].label,
        colour: baseline,
        values: new Float64Array(positions.length),
        thin: true,
      },
      ...curves.map(({ run, values }) => ({
        name: runs[run].label,
        colour: run,
        values: Float64Array.from(values),
      })),
    ],
    ...axisOf(dated, positions),
  });
  return charts([{ name: 'cumulative-log-score', ...chart }], 1, 220);
}

export function forecastsSection(comparison: Comparison): Section {
  const { runs, backtests } = comparison;
  const { scores = [], losses = [], notes = [] } = backtests ?? {};
  const overview = compactTable<BacktestScore>({ name: 'forecasts', title: 'Forecast scores' }, scores, [
    textColumn('Run', ({ run }) => runs[run].label),
    figureColumn('Forecasts', ({ forecasts }) => forecasts, formatFixed),
    figureColumn(
      'Mean log score',
      ({ logScore }) => logScore,
      (value) => formatFixed(value, 4),
      {
        help: 'The mean log density that the forecasts gave to what happened, for all series together. Higher is better.',
      },
    ),
    textColumn('Backtest verdict', ({ verdict }) => verdict.headline),
  ]);
  const members = losses.flatMap(({ label, scores }) =>
    scores.toSorted((a, b) => a.rank - b.rank).map((score) => ({ label, ...score })),
  );
  const sets = compactTable({ name: 'confidence-set', title: 'Model confidence set' }, members, [
    textColumn('Loss', ({ label }) => capitalise(label), {
      help: 'The log score’s loss is its negative. FZ0 judges VaR and ES together. A VaR’s is the pinball loss.',
    }),
    textColumn('Run', ({ run }) => runs[run].label),
    figureColumn(
      'Mean loss',
      ({ meanLoss }) => meanLoss,
      (value) => formatNumber(value, 5),
      { help: 'Lower is better.', isStrong: ({ rank }) => rank === 1 },
    ),
    figureColumn('Rank', ({ rank }) => rank, formatFixed),
    figureColumn('p-value', ({ setP }) => setP, formatProbability, {
      help: 'Of Hansen, Lunde and Nason (2011). Below 0.1, the run is dropped from the set.',
    }),
    textColumn('In the 90% set', ({ inSet }) => (inSet === undefined ? undefined : inSet ? 'Yes' : 'No'), {
      help: 'The set holds the best forecasters about nine times in ten.',
    }),
  ]);
  const pairs = losses.flatMap(({ label, pairs }) => pairs.map((pair) => ({ label, ...pair })));
  const tests = compactTable({ name: 'diebold-mariano', title: 'Diebold-Mariano tests' }, pairs, [
    textColumn('Loss', ({ label }) => capitalise(label)),
    textColumn('First', ({ a }) => runs[a].label),
    textColumn('Second', ({ b }) => runs[b].label),
    figureColumn(
      'Difference',
      ({ difference }) => difference,
      (value) => formatNumber(value, 3),
      { help: 'The first’s mean loss less the second’s. Below zero, the first did better.' },
    ),
    figureColumn(
      'Statistic',
      ({ statistic }) => statistic,
      (value) => formatFixed(value, 2),
      { help: 'It allows for serial correlation, overlapping horizons and a small sample.' },
    ),
    figureColumn('p-value', ({ pValue }) => pValue, formatProbability, {
      help: 'Two-sided, for this pair alone.',
    }),
    figureColumn('Adjusted p', ({ adjustedP }) => adjustedP, formatProbability, {
      help: 'Holm’s, allowing for the number of pairs under this loss.',
    }),
  ]);
  const sentences = [
    ...reasonsFor(comparison, scores, 'Not ranked:', ({ unranked }) => unranked),
    ...notes,
    ...new Set(losses.flatMap(({ untested }) => untested ?? [])),
  ];
  return {
    name: 'forecasts',
    title: 'Forecasts',
    blocks: [...list(sentences), ...cumulativeCharts(comparison), ...overview, ...sets, ...tests],
  };
}

export function riskSection({ runs, backtests }: Comparison): Section {
  const rows = (backtests?.scores ?? [])
    .flatMap(({ run, levels }) =>
      levels.map((level) => ({ run, ...level, tested: level.nonOverlapping ?? level })),
    )
    .sort((a, b) => a.level - b.level);
  const rankBy =
    (loss: string) =>
    ({ run, level }: (typeof rows)[number]): number | undefined =>
      backtests?.losses
        .find(({ name }) => name === `${loss}-${level}`)
        ?.scores.find((score) => score.run === run)?.rank;
  const [rankOf, fisslerZiegelRank] = ['var', 'fz0'].map(rankBy);
  const tables = compactTable({ name: 'var', title: 'VaR scoreboard' }, rows, [
    textColumn('Run', ({ run }) => runs[run].label),
    figureColumn('Level', ({ level }) => level, formatLevel, { isShare: true }),
    figureColumn('Exceedances', ({ exceedances }) => exceedances, formatFixed),
    figureColumn(
      'Expected',
      ({ expected }) => expected,
      (value) => formatFixed(value, 1),
    ),
    figureColumn('Kupiec p', ({ tested }) => tested.kupiecP, formatProbability, {
      help: 'Do exceedances come at the promised rate?',
    }),
    figureColumn('Christoffersen p', ({ tested }) => tested.christoffersenP, formatProbability, {
      help: 'Are they both at that rate and independent?',
    }),
    figureColumn('ES p', ({ tested }) => tested.shortfallP, formatProbability, {
      help: 'Are losses beyond the VaR as frequent and as deep as the ES assumes?',
    }),
    textColumn('Zone', ({ trafficLight }) => capitalise(trafficLight), { help: 'The Basel traffic light.' }),
    figureColumn('Loss', ({ quantileLoss }) => quantileLoss, formatNumber, {
      help: 'The mean pinball loss. Lower is better.',
      isStrong: (row) => rankOf(row) === 1,
    }),
    figureColumn('Rank', rankOf, formatFixed, { help: 'By loss, among VaRs of the same returns.' }),
    figureColumn('FZ0 loss', ({ fisslerZiegelLoss }) => fisslerZiegelLoss, formatFisslerZiegel, {
      help: FISSLER_ZIEGEL_HELP,
      isStrong: (row) => fisslerZiegelRank(row) === 1,
    }),
    figureColumn('FZ0 rank', fisslerZiegelRank, formatFixed),
  ]);
  const sentences = rows.some(({ nonOverlapping }) => nonOverlapping)
    ? ['Where forecasts overlap, the tests and the zone use only those that do not.']
    : [];
  return { name: 'var', title: 'Value at risk', blocks: [...list(sentences), ...tables] };
}

export function portfolioSection({ runs, backtests }: Comparison): Section {
  const rows = (backtests?.scores ?? []).filter(({ portfolio }) => portfolio);
  const statistics = portfolioStatistics
    .filter(({ name }) => SHOWN_STATISTICS.includes(name))
    .map((statistic): Column<BacktestScore> =>
      column(statistic.label, ({ portfolio }) => statisticCell(statistic, portfolio?.[statistic.name]), {
        help: statistic.help,
        isFigure: true,
      }),
    );
  const variance = backtests?.losses.find(({ name }) => name === 'portfolio-variance');
  const tables = compactTable<BacktestScore>({ name: 'portfolio', title: 'Portfolio scoreboard' }, rows, [
    textColumn('Run', ({ run }) => runs[run].label),
    textColumn('Rule', ({ portfolio }) => portfolio?.title),
    ...statistics,
    figureColumn(
      'Rank',
      ({ run }) => variance?.scores.find((score) => score.run === run)?.rank,
      formatFixed,
      { help: 'By variance before costs, among portfolios that minimise it on the same terms.' },
    ),
  ]);
  const sentences =
    rows.length > 0
      ? [
          'All figures are after any costs that were set. Returns and Sharpe ratios are too noisy to rank models by.',
        ]
      : [];
  return { name: 'portfolio', title: 'Portfolios', blocks: [...list(sentences), ...tables] };
}
