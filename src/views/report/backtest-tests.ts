// Whether a backtest's forecasts held, and whether its fits did.
import { estimatePaths } from '../backtest/charts.ts';
import { capitalise, formatCount, formatFixed, formatNumber, formatProbability } from '../format.ts';
import { formatLevel } from '../backtest/risk-figures.ts';
import type { BacktestResult, TestResult, TrafficLight } from '../../engine/risk/backtest-types.ts';
import { charts, headed, onlySome, remark, type Block } from '../section.ts';
import { cellTable, figure, type Cell, type Tone } from '../table.ts';
import { periodCell } from '../periods.ts';
import type { ReportedRun } from './source.ts';

const MAX_PARAMETERS = 6;
const MAX_WINDOWS = 12;

const zoneTones: Record<TrafficLight['zone'], Tone> = { green: 'good', yellow: 'caution', red: 'bad' };
const zoneCell = ({ zone }: TrafficLight): Cell => ({ text: capitalise(zone), tone: zoneTones[zone] });

export function exceedanceTable({ evaluation }: BacktestResult): Block[] {
  const { levels, forecasts, nonOverlapping } = evaluation;
  const subtitle =
    nonOverlapping === undefined
      ? undefined
      : `The traffic light counts only the ${formatFixed(nonOverlapping)} forecasts that do not overlap`;
  return cellTable(
    { title: 'Exceedances', subtitle },
    ['Level', 'Forecasts', 'Exceeded', 'Expected', 'Basel traffic light'],
    levels.map(({ level, exceedances, expected, trafficLight }) => [
      formatLevel(level),
      figure(forecasts, formatFixed),
      figure(exceedances, formatFixed),
      figure(expected, (own) => formatFixed(own, 1)),
      zoneCell(trafficLight),
    ]),
  );
}

function trafficLightTable({ evaluation }: BacktestResult): Block[] {
  const row = (level: number, span: string, light?: TrafficLight): (Cell | string)[][] =>
    light
      ? [
          [
            formatLevel(level),
            span,
            ...[light.forecasts, light.exceedances, light.yellowFrom, light.redFrom].map((count) =>
              figure(count, formatFixed),
            ),
            zoneCell(light),
          ],
        ]
      : [];
  return cellTable(
    { title: 'Basel traffic light' },
    ['Level', 'Span', 'Forecasts', 'Exceeded', 'Yellow from', 'Red from', 'Zone'],
    evaluation.levels.flatMap(({ level, trafficLight, recentTrafficLight }) => [
      ...row(level, 'All', trafficLight),
      ...row(level, 'Latest', recentTrafficLight),
    ]),
  );
}

function testsTable(title: string, subtitle: string, tests: TestResult[]): Block[] {
  const rows = tests.map(({ label, outcome: all, nonOverlapping: outcome = all }): (Cell | string)[] =>
    'unavailable' in outcome
      ? [label, 'Unavailable', figure(undefined), figure(undefined), outcome.unavailable]
      : [
          label,
          outcome.rejected ? { text: 'Rejected', tone: 'bad' } : { text: 'Passed', tone: 'good' },
          figure(outcome.statistic, (own) => formatFixed(own, 2)),
          figure(outcome.pValue, formatProbability),
          outcome.verdict,
        ],
  );
  return cellTable({ title, subtitle }, ['Test', 'Result', 'Statistic', 'p', 'Meaning'], rows);
}

export function testBlocks(backtest: BacktestResult): Block[] {
  const { levels, berkowitz, intervals, logScore, nonOverlapping, forecasts } = backtest.evaluation;
  const overlap =
    nonOverlapping === undefined
      ? ''
      : ` Forecasts over several periods overlap, so the tests use the ${formatFixed(nonOverlapping)} of ${formatFixed(forecasts)} that do not.`;
  return [
    remark(
      `Each test stands alone, at 5%. One in twenty rejects a right model by chance; the verdict allows for that.${overlap}`,
    ),
    ...trafficLightTable(backtest),
    ...levels.flatMap(({ level, quantileLoss, tests }) =>
      testsTable(
        `VaR and ES at ${formatLevel(level)}`,
        `Quantile loss ${formatNumber(quantileLoss)}; lower is better`,
        Object.values(tests),
      ),
    ),
    ...testsTable(
      'The whole distribution',
      'mean' in logScore
        ? `Mean log score ${formatNumber(logScore.mean)}; higher is better`
        : logScore.unavailable,
      [
        berkowitz,
        ...intervals.map(({ coverage, test }) => ({
          ...test,
          label: `${test.label} at ${formatLevel(coverage)}`,
        })),
      ],
    ),
  ];
}

export function refitBlocks(run: ReportedRun, backtest: BacktestResult): Block[] {
  const { windows } = backtest;
  const paths = estimatePaths(backtest, run);
  const drawn = paths.slice(0, MAX_PARAMETERS);
  const rows = windows.toReversed().map(({ from, firstOrigin, failure, verdict, parameters }) => ({
    failure,
    span: [periodCell(run, from), periodCell(run, firstOrigin)],
    state: (failure === undefined && verdict
      ? { text: verdict.headline, tone: verdict.level }
      : { text: 'Failed', tone: 'bad' }) satisfies Cell,
    estimates: drawn.map(({ title }) => figure(parameters.find(({ name }) => name === title)?.estimate)),
  }));
  return headed('Refits', [
    ...cellTable(
      { title: 'Failed windows', subtitle: 'Their missing forecasts are left out of the tests' },
      ['Fitted from', 'To', 'Why'],
      rows.flatMap(({ span, failure }) => (failure === undefined ? [] : [[...span, failure]])),
    ),
    ...(windows.length > 1
      ? [...charts(drawn, 2, 140), ...onlySome(drawn.length, paths.length, 'parameters')]
      : []),
    ...cellTable(
      {
        title: 'Windows',
        subtitle: `${formatCount(windows.length, 'window')} · newest first`,
        maxRows: MAX_WINDOWS,
      },
      ['Fitted from', 'To', 'Fit', ...drawn.map(({ title }) => title)],
      rows.map(({ span, state, estimates }) => [...span, state, ...estimates]),
    ),
  ]);
}
