// Whether a backtest's forecasts held. The terminal, the Tests tab and reports all show `testBlocks`, and
// `testExports` are among the run's exported tables, so a new statistic is presented here and nowhere else.
import type {
  BacktestResult,
  Evaluation,
  LevelEvaluation,
  TestFinding,
  TestOutcome,
  TestResult,
  TrafficLight,
} from '../../engine/risk/backtest-types.ts';
import { withAllLosses } from '../../engine/risk/evaluate.ts';
import { absent, capitalise, formatFixed, formatNumber, formatProbability } from '../format.ts';
import { remark, type Block } from '../section.ts';
import {
  column,
  exportColumn,
  figure,
  figureColumn,
  table,
  textColumn,
  type Cell,
  type Column,
  type NamedTable,
  type Table,
  type Tone,
} from '../table.ts';
import { FISSLER_ZIEGEL_HELP, formatFisslerZiegel, formatLevel } from './risk-figures.ts';

const zoneTones: Record<TrafficLight['zone'], Tone> = { green: 'good', yellow: 'caution', red: 'bad' };
const zoneCell = ({ zone }: TrafficLight): Cell => ({ text: capitalise(zone), tone: zoneTones[zone] });

const levelColumn = figureColumn<{ level: number }>('Level', ({ level }) => level, formatLevel, {
  isShare: true,
  isFigure: false,
});

function fisslerZiegelCell({ fisslerZiegel: loss }: LevelEvaluation): Cell {
  return loss && 'mean' in loss
    ? figure(loss.mean, formatFisslerZiegel)
    : { text: absent, help: loss?.unavailable };
}

export function levelsTable(backtest: BacktestResult): NamedTable {
  const { levels, forecasts, nonOverlapping } = withAllLosses(backtest);
  return table(
    {
      name: 'levels',
      title: 'Exceedances',
      subtitle:
        nonOverlapping === undefined
          ? undefined
          : `The traffic light counts only the ${formatFixed(nonOverlapping)} forecasts that do not overlap`,
    },
    levels,
    [
      levelColumn,
      figureColumn('Forecasts', () => forecasts, formatFixed),
      figureColumn('Exceeded', ({ exceedances }) => exceedances, formatFixed),
      figureColumn(
        'Expected',
        ({ expected }) => expected,
        (count) => formatFixed(count, 1),
      ),
      figureColumn('Quantile loss', ({ quantileLoss }) => quantileLoss, formatNumber, {
        help: 'The mean pinball loss. Lower is better.',
      }),
      column('FZ0 loss', fisslerZiegelCell, { help: FISSLER_ZIEGEL_HELP, isFigure: true }),
      column('Basel traffic light', ({ trafficLight }) => zoneCell(trafficLight)),
    ],
  );
}

export function trafficLightTable(evaluation: Evaluation, levels = evaluation.levels): Table {
  const rows = levels.flatMap(({ level, trafficLight, recentTrafficLight }) => [
    { level, span: 'All', ...trafficLight },
    ...(recentTrafficLight ? [{ level, span: 'Last', ...recentTrafficLight }] : []),
  ]);
  const subtitle = evaluation.nonOverlapping === undefined ? undefined : 'Forecasts that do not overlap';
  return table({ title: 'Basel traffic light', subtitle }, rows, [
    { ...levelColumn, only: levels.length === 1 ? 'export' : undefined },
    textColumn('Forecasts', ({ span, forecasts }) => `${span} ${formatFixed(forecasts)}`),
    figureColumn('Exceeded', ({ exceedances }) => exceedances, formatFixed),
    figureColumn('Yellow from', ({ yellowFrom }) => yellowFrom, formatFixed),
    figureColumn('Red from', ({ redFrom }) => redFrom, formatFixed),
    column('Zone', zoneCell),
  ]);
}

interface TestRow extends Pick<TestResult, 'label' | 'help'>, Partial<TestFinding> {
  /** The tail probability, or a central interval's coverage. */
  level?: number;
  /** Whether `level` is an interval's, which no title states. */
  isInterval?: boolean;
  forecasts: 'all' | 'non-overlapping';
  unavailable?: string;
}

/** Where forecasts overlap, the second row has the finding. */
function testRows(test: TestResult, where?: Pick<TestRow, 'level' | 'isInterval'>): TestRow[] {
  const { label, help, outcome, nonOverlapping } = test;
  const row = (forecasts: TestRow['forecasts'], found: TestOutcome): TestRow => ({
    ...found,
    ...where,
    label,
    help,
    forecasts,
  });
  return [row('all', outcome), ...(nonOverlapping ? [row('non-overlapping', nonOverlapping)] : [])];
}

const levelRows = ({ level, tests }: LevelEvaluation): TestRow[] =>
  Object.values(tests).flatMap((test) => testRows(test, { level }));

const distributionRows = ({ berkowitz, intervals }: Evaluation): TestRow[] => [
  ...testRows(berkowitz),
  ...intervals.flatMap(({ coverage, test }) => testRows(test, { level: coverage, isInterval: true })),
];

const resultTones = { passed: 'good', rejected: 'bad', unavailable: 'info' } as const;
const resultOf = ({ rejected }: TestRow): keyof typeof resultTones =>
  rejected === undefined ? 'unavailable' : rejected ? 'rejected' : 'passed';

const testColumns: Column<TestRow>[] = [
  exportColumn('level', ({ level }) => level),
  column(
    'Test',
    ({ label, help, level = 0, isInterval }) => ({
      text: isInterval ? `${label} at ${formatLevel(level)}` : label,
      help,
    }),
    { value: ({ label }) => label },
  ),
  exportColumn('forecasts', ({ forecasts }) => forecasts),
  column('Result', (row) => ({ text: capitalise(resultOf(row)), tone: resultTones[resultOf(row)] }), {
    only: 'display',
    help: 'Each test alone, at 5%.',
  }),
  figureColumn(
    'Statistic',
    ({ statistic }) => statistic,
    (value) => formatFixed(value, 2),
  ),
  figureColumn('p', ({ pValue }) => pValue, formatProbability, { key: 'p_value' }),
  exportColumn('result', resultOf),
  textColumn('Meaning', ({ unavailable, verdict }) => unavailable ?? verdict, { key: 'verdict' }),
];

/** A screen shows the tests of one level at a time. */
export function testBlocks(backtest: BacktestResult, levels = backtest.evaluation.levels): Block[] {
  const evaluation = withAllLosses(backtest);
  const { logScore, nonOverlapping, forecasts } = evaluation;
  const tested = nonOverlapping === undefined ? 'all' : 'non-overlapping';
  const testsTable = (title: string, rows: TestRow[], subtitle?: string): Table =>
    table(
      { name: 'tests', savedAs: 'tests', title, subtitle, keepsEmptyColumns: true },
      rows.filter((row) => row.forecasts === tested),
      testColumns,
    );
  const overlap =
    nonOverlapping === undefined
      ? ''
      : ` Forecasts over several periods overlap, and the tests need independent ones, so they use the ${formatFixed(nonOverlapping)} of ${formatFixed(forecasts)} that do not.`;
  return [
    levelsTable({ ...backtest, evaluation }),
    ...evaluation.levels.flatMap(({ fisslerZiegel: loss }) =>
      loss && 'unavailable' in loss ? [remark(loss.unavailable)] : [],
    ),
    remark(
      `Each test stands alone, at 5%. One in twenty rejects a right model by chance; the verdict allows for that.${overlap}`,
    ),
    ...levels.map((level) => testsTable(`VaR and ES at ${formatLevel(level.level)}`, levelRows(level))),
    testsTable(
      'The whole distribution',
      distributionRows(evaluation),
      'mean' in logScore
        ? `Mean log score ${formatNumber(logScore.mean)}; higher is better`
        : logScore.unavailable,
    ),
  ];
}

export const testExports = (evaluation: Evaluation): NamedTable[] => [
  table(
    { name: 'tests', title: 'Tests' },
    () => [...evaluation.levels.flatMap(levelRows), ...distributionRows(evaluation)],
    testColumns,
  ),
];
