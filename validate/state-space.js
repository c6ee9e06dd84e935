// Coverage of the state-space models' intervals and bands on simulated data, and the Poisson model on a day of trades.
import { readFileSync } from 'node:fs';
import { judged, skipped } from '../bench/support/report.js';
import { findModel } from '../src/engine/models/catalogue.ts';
import { maximumLikelihood } from '../src/engine/models/shared/estimation/maximum-likelihood.ts';
import { simulateModel } from '../src/engine/models/simulate.ts';
import { mean } from '../src/engine/numerics/statistics.ts';
import { countQuadrature } from '../test/support/count-quadrature.js';
import { hasReference, referencePath } from '../test/support/reference.js';
import { fitted, gappySample, seriesOf, truths } from '../test/support/state-space-samples.js';

const PERIODS = 200;
const REPLICATIONS = 40;
const GIBBS = { method: 'gibbs', settings: { chains: 1, warmup: 200, draws: 600 } };
/** The true values, the method, and the fit's series with the simulation's column for it. */
const CASES = [
  ['level', {}, ['level', 'value'], 'level'],
  ['level', GIBBS, ['level', 'value'], 'level'],
  ['beta', {}, ['beta', 'X'], 'beta[X]'],
  ['beta', GIBBS, ['beta', 'X'], 'beta[X]'],
  ['factors', {}, ['factor', 'Factor 1'], 'factor1'],
  ['factors', GIBBS, ['factor', 'Factor 1'], 'factor1'],
  ['counts', { settings: { draws: 100 } }, ['intensity', 'A'], 'intensity[A]'],
];

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const shareOf = (items, holds) => items.filter(holds).length / items.length;

function coverage([name, method, [quantity, subject], column]) {
  const truth = truths[name];
  const rows = Array.from({ length: REPLICATIONS }, (_, seed) => {
    const { fit } = fitted({ ...truth, fixed: {}, ...method, seed }, gappySample(truth, PERIODS, seed));
    const state = simulateModel({ ...truth, seed }, PERIODS).find((own) => own.name === column).values;
    const band = seriesOf(fit, quantity, subject, 'smoothed');
    const pits = fit.series.find((series) => series.quantity === 'pit').mean.filter(Number.isFinite);
    return [
      shareOf(
        fit.parameters.filter(({ fixed }) => !fixed),
        ({ name: own, lower, upper }) => lower < truth.fixed[own] && truth.fixed[own] < upper,
      ),
      shareOf(state, (value, t) => band.lower[t] < value && value < band.upper[t]),
      shareOf(pits, (pit) => pit > 0.05 && pit < 0.95),
    ];
  });
  const [intervals, bands, forecasts] = [0, 1, 2].map((i) => mean(rows.map((row) => row[i])));
  // Bands at maximum-likelihood estimates leave out those estimates' error, and are reported without a bar.
  const bandsHold = method !== GIBBS || Math.abs(bands - 0.9) < 0.04;
  return judged(
    intervals > 0.88 && bandsHold && Math.abs(forecasts - 0.9) < 0.02,
    `${truth.model} by ${method.method ?? 'ml'}: 95% intervals cover ${percent(intervals)}, 90% bands ` +
      `${percent(bands)}, 90% forecasts ${percent(forecasts)}`,
  );
}

/** Small counts are where the normal approximation is worst. */
function smallCounts() {
  const truth = { ...truths.counts, fixed: { ...truths.counts.fixed, mu1: -0.5, sigma1: 0.6 } };
  const sample = gappySample(truth, 80);
  const { by } = fitted({ model: truth.model }, sample);
  const exact = maximumLikelihood({
    definitions: findModel(truth.model).parameters({ factors: 1 }, sample),
    fixed: { 'loading[A]': 1 },
    starts: [truth.fixed],
    logLikelihood: (values) => countQuadrature(sample, values, 70).logLikelihood,
  }).parameters.filter(({ fixed }) => !fixed);
  const gap = Math.max(...exact.map(({ name, estimate, sd }) => Math.abs(by[name].estimate - estimate) / sd));
  const errorGap = Math.max(...exact.map(({ name, sd }) => Math.abs(by[name].sd / sd - 1)));
  return judged(
    gap < 0.1 && errorGap < 0.1,
    `Small counts: estimates within ${gap.toFixed(3)} standard errors of quadrature's, and those within ${percent(errorGap)}`,
  );
}

function trades() {
  const text = readFileSync(referencePath('data', 'trade_counts_2min_2014-09-17.csv'), 'utf8');
  const [[, ...names], ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  const sample = { names, values: names.map((_, i) => Float64Array.from(rows, (row) => Number(row[i + 1]))) };
  const { fit, by } = fitted({ model: 'poisson-factor' }, sample);
  const values = Object.fromEntries(Object.entries(by).map(([name, { estimate }]) => [name, estimate]));
  const exact = countQuadrature(sample, values, 800).logLikelihood;
  const error = fit.tables[0].rows[0][3];
  const three = fitted({ model: 'poisson-factor', options: { factors: 3 } }, sample).fit;
  return [
    judged(
      Math.abs(fit.logLikelihood - exact) < 4 * error,
      `Trades, one factor: ${fit.logLikelihood.toFixed(3)} (error ${error.toFixed(3)}), by quadrature ${exact.toFixed(3)}`,
    ),
    judged(
      three.verdict.level === 'good',
      `Trades: ${three.tables[0].rows.map((row) => row.map((cell) => Number(cell.toFixed(3))).join(', ')).join('; ')}`,
    ),
  ];
}

export function run() {
  const verdicts = [
    ...CASES.map(coverage),
    smallCounts(),
    ...(hasReference ? trades() : [skipped('The day of trades is absent.')]),
  ];
  return verdicts.every(Boolean);
}
