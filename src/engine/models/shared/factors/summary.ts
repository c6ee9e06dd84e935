import { summarisePath } from '../../../mcmc/summarise-paths.ts';
import type { FitResult, TimeSeries } from '../../../result.ts';
import type { Problem, ThinnedDraw } from '../../types.ts';
import { valuesOfDraw } from '../estimation/fitted.ts';
import { returnWarnings, staleWarnings } from '../returns/warnings.ts';
import { adviseOnFactors } from './factor-count.ts';
import { factorIndices, factorLabel, loadingsOf, loadingsTable, varianceTable } from './names.ts';

interface Draw {
  loadings: number[][];
  /** The series' total volatilities, then the factors'. */
  paths: Float32Array[];
}

/** Bounds the multiplications behind the correlations, whose number grows with the square of the series. */
const MAX_PRODUCTS = 3e8;
const MIN_DRAWS = 100;
const BATCH = 4;

/** The posterior mean of each pair's correlation in each period. */
function meanCorrelations(all: Draw[]): Float32Array {
  const assets = all[0].loadings.length;
  const factors = all[0].loadings[0].length;
  const periods = all[0].paths[0].length;
  const pairs = (assets * (assets - 1)) / 2;
  const count = Math.min(
    all.length,
    Math.max(MIN_DRAWS, Math.floor(MAX_PRODUCTS / (pairs * periods * factors))),
  );
  const draws = Array.from({ length: count }, (_, d) => all[Math.floor((d * all.length) / count)]);
  // Each series' correlation with each factor in each draw: two series' products sum to their correlation.
  const width = count * factors;
  const exposures = new Float64Array((assets + BATCH) * width);
  const values = new Float32Array(periods * pairs);
  const sums = new Float64Array(assets + BATCH);
  for (let t = 0, next = 0; t < periods; t++) {
    for (let d = 0; d < count; d++) {
      const { loadings, paths } = draws[d];
      for (let i = 0; i < assets; i++) {
        for (let k = 0; k < factors; k++)
          exposures[i * width + d * factors + k] = (loadings[i][k] * paths[assets + k][t]) / paths[i][t];
      }
    }
    for (let i = 0; i < assets; i++) {
      for (let j = i + 1; j < assets; j += BATCH) multiplyRows(exposures, width, i, j, sums);
      for (let j = i + 1; j < assets; j++) values[next++] = sums[j] / count;
    }
  }
  return values;
}

/** Writes the products of row i with `BATCH` rows from j. Together they run several times faster than apart. */
function multiplyRows(rows: Float64Array, width: number, i: number, j: number, out: Float64Array): void {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let own = i * width, other = j * width, end = own + width; own < end; own++, other++) {
    const value = rows[own];
    a += value * rows[other];
    b += value * rows[other + width];
    c += value * rows[other + 2 * width];
    d += value * rows[other + 3 * width];
  }
  out[j] = a;
  out[j + 1] = b;
  out[j + 2] = c;
  out[j + 3] = d;
}

/** The share of one series' variance that the factors explain, period by period. */
function factorShare(draws: Draw[], series: number, subject: string): TimeSeries {
  const sums = new Float64Array(draws[0].paths[0].length);
  const kept = draws.map(({ loadings, paths }) => {
    const shares = new Float32Array(sums.length);
    loadings[series].forEach((loading, k) => {
      const [factor, total] = [paths[loadings.length + k], paths[series]];
      for (let t = 0; t < sums.length; t++)
        shares[t] = Math.min(shares[t] + ((loading * factor[t]) / total[t]) ** 2, 1);
    });
    for (let t = 0; t < sums.length; t++) sums[t] += shares[t];
    return shares;
  });
  const description = { quantity: 'factor share', subject, timing: 'smoothed' } as const;
  return summarisePath(description, { sums: [sums], drawsPerChain: draws.length, kept: [kept] }).series;
}

function sumOfSquares(values: Float32Array): number {
  let sum = 0;
  for (let t = 0; t < values.length; t++) sum += values[t] * values[t];
  return sum;
}

/** For each series, the share of its variance over the whole sample that each factor explains. */
function varianceShares(draws: Draw[]): number[][] {
  const shares = draws[0].loadings.map((row) => row.map(() => 0));
  for (const { loadings, paths } of draws) {
    const totals = paths.map(sumOfSquares);
    loadings.forEach((row, i) =>
      row.forEach(
        (value, k) => (shares[i][k] += (value ** 2 * totals[loadings.length + k]) / totals[i] / draws.length),
      ),
    );
  }
  return shares;
}

export function summariseFactors(problem: Problem, result: FitResult, thinned: ThinnedDraw[]): FitResult {
  const { sample, options, fixed } = problem;
  const names = result.draws?.names ?? [];
  const draws = thinned.map(({ parameters, paths }) => {
    const values = valuesOfDraw(fixed, names, parameters);
    return { loadings: loadingsOf(options, sample.names, values), paths };
  });
  const correlations = meanCorrelations(draws);
  const shares = varianceShares(draws);
  const rest = (row: number[]): number => row.reduce((left, share) => left - share, 1);
  const rows = shares.map((row) => [...row, Math.max(rest(row), 0)]);
  const explained = varianceTable(sample.names, factorIndices(options).map(factorLabel), rows);
  const volatilities = result.series.slice(0, sample.names.length).map(({ mean }) => mean);
  const advice = adviseOnFactors(problem, { volatilities, correlations, shares });
  return {
    ...result,
    series: [...result.series, ...sample.names.map((name, i) => factorShare(draws, i, name))],
    correlations: { timing: 'smoothed', values: correlations },
    tables: [
      loadingsTable(options, sample.names, result.parameters),
      explained,
      ...advice.tables,
      ...result.tables,
    ],
    warnings: [...result.warnings, ...advice.warnings],
  };
}

/** Adds the doubts about the data that every factor volatility model has. */
export const withDataWarnings = ({ sample }: Problem, result: FitResult): FitResult => ({
  ...result,
  warnings: [
    ...result.warnings,
    ...returnWarnings(sample),
    ...staleWarnings(sample, 'can drag its loadings and correlations to zero'),
  ],
});
