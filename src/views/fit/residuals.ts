// One-step residuals in charts and tables. Each band is where a right model keeps a single point 95 times in 100.
import { normalCdf, normalQuantile } from '../../engine/numerics/special.ts';
import { hasValueAtRisk, seriesAbout } from '../../engine/quantities.ts';
import type { FitResult, TimeSeries, Verdict } from '../../engine/result.ts';
import { runningQuantile } from '../../engine/risk/checks/binomial.ts';
import type { Chart } from '../charts/chart.ts';
import { curveChart } from '../charts/curve-chart.ts';
import { seriesChart } from '../charts/series-chart.ts';
import { formatProbability } from '../format.ts';
import { charts, verdictNotice, type Block } from '../section.ts';
import { column, figure, figureColumn, table, textColumn, type Cell } from '../table.ts';
import {
  CHECKS_NOTE,
  correlogram,
  isFailed,
  MIN_RESIDUALS,
  residualChecks,
  residualsOf,
  residualVerdict,
  type ResidualCheck,
} from './residual-checks.ts';

const MAX_PRINTED_SERIES = 120;
const BAND = '95% band';
const Z = 1.96;
/** The extremes matter most, so only the middle of a QQ plot is thinned. */
const TAIL_POINTS = 100;
const MIDDLE_POINTS = 200;

export function residualPathChart({ subject, mean }: TimeSeries, times?: Float64Array): Chart {
  const residuals = residualsOf(mean);
  const level = (value: number): Float64Array => new Float64Array(residuals.length).fill(value);
  return seriesChart({
    title: `Residuals of ${subject}`,
    subtitle: 'Normal score of each value, given the earlier ones',
    layers: [
      { name: BAND, colour: 0, lower: level(-Z), upper: level(Z), opacity: 0.16 },
      { name: 'Residual', colour: 'context', values: residuals, thin: true },
    ],
    times,
  });
}

function quantileChart(residuals: Float64Array): Chart {
  const sorted = residuals.toSorted();
  const { length } = sorted;
  const stride = Math.ceil(length / MIDDLE_POINTS);
  const ranks = [...sorted.keys()].filter(
    (rank) => rank < TAIL_POINTS || rank >= length - TAIL_POINTS || rank % stride === 0,
  );
  const positions = ranks.map((rank) => normalQuantile((rank + 0.5) / length));
  // The large-sample standard error of a normal order statistic.
  const error = (z: number): number =>
    Math.sqrt((2 * Math.PI * normalCdf(z) * normalCdf(-z)) / length) * Math.exp((z * z) / 2);
  const edge = (side: number): number[] => positions.map((z) => z + side * Z * error(z));
  return curveChart({
    title: 'QQ plot',
    subtitle: 'Residuals against normal quantiles',
    axisName: 'Normal quantile',
    positions,
    band: { name: BAND, lower: edge(-1), upper: edge(1) },
    curves: [{ name: 'Residual', colour: 0, values: ranks.map((rank) => sorted[rank]), look: 'dots' }],
  });
}

function pitChart(pits: Float64Array): Chart {
  const { length } = pits;
  const bins = length < 400 ? 10 : 20;
  const counts = new Array<number>(bins).fill(0);
  for (const pit of pits) counts[Math.min(Math.floor(pit * bins), bins - 1)]++;
  const edge = (probability: number): number[] =>
    new Array<number>(bins).fill(runningQuantile(probability, length, 1 / bins)[length - 1]);
  return curveChart({
    title: 'PIT histogram',
    subtitle: 'Values by their forecast probability; flat is right',
    axisName: 'PIT',
    positions: counts.map((_, bin) => (bin + 0.5) / bins),
    span: [0, 1],
    band: { name: BAND, lower: edge(0.025), upper: edge(0.975) },
    curves: [{ name: 'Values', colour: 0, values: counts, look: 'bars' }],
  });
}

function correlogramChart(title: string, values: Float64Array): Chart {
  const correlations = correlogram(values);
  const edge = (side: number): number[] => correlations.map(() => (side * Z) / Math.sqrt(values.length));
  return curveChart({
    title,
    subtitle: 'By lag',
    axisName: 'Lag',
    positions: correlations.map((_, index) => index + 1),
    span: [0.5, correlations.length + 0.5],
    band: { name: BAND, lower: edge(-1), upper: edge(1) },
    curves: [{ name: 'Autocorrelation', colour: 0, values: correlations, look: 'bars' }],
  });
}

interface Residuals {
  subject: string;
  pits: Float64Array;
  residuals: Float64Array;
  checks: ResidualCheck[];
  verdict: Verdict;
}

/** Series with too few residuals to judge are left out. */
export function judgedResiduals(result: FitResult, series = seriesAbout('residuals', result)): Residuals[] {
  const isOfRisk = hasValueAtRisk(result);
  return series.flatMap(({ subject, mean }) => {
    const pits = mean.filter(Number.isFinite);
    if (pits.length < MIN_RESIDUALS) return [];
    const residuals = residualsOf(pits);
    const checks = residualChecks(residuals, isOfRisk);
    return [{ subject, pits, residuals, checks, verdict: residualVerdict(checks, isOfRisk) }];
  });
}

export function residualsNotice(all: Residuals[]): Block[] {
  const verdicts = all.map(({ verdict }) => verdict);
  if (verdicts.length <= 1) return verdicts.map(verdictNotice);
  const misfits = verdicts.filter(({ level }) => level !== 'good').length;
  const several: Verdict = {
    level: 'caution',
    headline: `The residuals show misfit in ${misfits} of ${all.length} series`,
    detail: 'Each series is judged at 5%, so one in twenty does by chance.',
  };
  return [verdictNotice(misfits === 0 ? verdicts[0] : several)];
}

const pValueCell = (check: ResidualCheck, checks: ResidualCheck[]): Cell => ({
  ...figure(check.pValue, formatProbability),
  ...(isFailed(check, checks) && { tone: 'caution' }),
});

/** A row for each check of a lone series, or else a row for each series. */
export function checksTable(all: Residuals[]): Block[] {
  if (all.length === 0) return [];
  const [{ checks }] = all;
  if (all.length > 1) {
    const words = {
      title: 'Checks: p-values',
      subtitle: `Bold ones fail. ${CHECKS_NOTE}`,
      maxRows: MAX_PRINTED_SERIES,
    };
    const pValues = checks.map(({ question }, place) =>
      column<Residuals>(question, (own) => pValueCell(own.checks[place], own.checks), { isFigure: true }),
    );
    return [table(words, all, [textColumn('Series', ({ subject }) => subject), ...pValues])];
  }
  const answer = (check: ResidualCheck): Cell =>
    isFailed(check, checks) ? { text: 'No', tone: 'caution' } : { text: 'Within chance', tone: 'good' };
  return [
    table({ title: 'Checks', subtitle: CHECKS_NOTE }, checks, [
      textColumn('Question', ({ question }) => question),
      column('Answer', answer),
      textColumn('Test', ({ test }) => test),
      figureColumn('Statistic', ({ statistic }) => statistic),
      column('p', (check) => pValueCell(check, checks), { key: 'p_value', isFigure: true }),
    ]),
  ];
}

export function residualCharts({ pits, residuals }: Residuals): Block[] {
  const squares = residuals.map((value) => value * value);
  const drawn = [
    quantileChart(residuals),
    pitChart(pits),
    correlogramChart('Autocorrelation of residuals', residuals),
    correlogramChart('Autocorrelation of squared residuals', squares),
  ];
  return charts(drawn, 2, 180);
}
