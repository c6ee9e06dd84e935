// Charts of one-step residuals. Each band is where a right model keeps a single point 95 times in 100.
import { normalCdf, normalQuantile } from '../../engine/numerics/special.ts';
import { runningQuantile } from '../../engine/risk/checks/binomial.ts';
import type { Chart } from '../charts/chart.ts';
import { curveChart } from '../charts/curve-chart.ts';
import { correlogram } from './residual-checks.ts';
import { seriesChart } from '../charts/series-chart.ts';

const BAND = '95% band';
const Z = 1.96;
/** The extremes matter most, so only the middle of a QQ plot is thinned. */
const TAIL_POINTS = 100;
const MIDDLE_POINTS = 200;

export function residualChart(subject: string, residuals: Float64Array, times?: Float64Array): Chart {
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

export function quantileChart(residuals: Float64Array): Chart {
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

export function pitChart(pits: Float64Array): Chart {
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

export function correlogramChart(title: string, values: Float64Array): Chart {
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
