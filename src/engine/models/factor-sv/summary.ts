import type { FitResult, ResultTable } from '../../result.ts';
import type { Problem, ThinnedDraw } from '../types.ts';
import { dot } from './components.ts';
import { adviseOnFactors } from './factor-count.ts';
import { factorIndices, factorLabel, factorParameters, loadingName } from './parameters.ts';

interface Draw {
  loadings: number[][];
  /** The series' total volatilities, then the factors'. */
  paths: Float32Array[];
}

/** Bounds the multiplications behind the correlations, whose number grows with the square of the series. */
const MOST_PRODUCTS = 1e9;
const FEWEST_DRAWS = 100;

/** The posterior mean of each pair's correlation in each period. */
function meanCorrelations(all: Draw[]): Float32Array {
  const assets = all[0].loadings.length;
  const factors = all[0].loadings[0].length;
  const periods = all[0].paths[0].length;
  const pairs = (assets * (assets - 1)) / 2;
  const count = Math.min(
    all.length,
    Math.max(FEWEST_DRAWS, Math.floor(MOST_PRODUCTS / (pairs * periods * factors))),
  );
  const draws = Array.from({ length: count }, (_, d) => all[Math.floor((d * all.length) / count)]);
  // Each series' correlation with each factor in each draw: two series' products sum to their correlation.
  const exposures = Array.from({ length: assets }, () => new Float64Array(count * factors));
  const values = new Float32Array(periods * pairs);
  for (let t = 0, next = 0; t < periods; t++) {
    draws.forEach(({ loadings, paths }, d) => {
      for (let i = 0; i < assets; i++) {
        for (let k = 0; k < factors; k++)
          exposures[i][d * factors + k] = (loadings[i][k] * paths[assets + k][t]) / paths[i][t];
      }
    });
    for (let i = 0; i < assets; i++) {
      for (let j = i + 1; j < assets; j++) values[next++] = dot(exposures[i], exposures[j]) / count;
    }
  }
  return values;
}

/** For each series, the share of its variance over the whole sample that each factor explains. */
function varianceShares(draws: Draw[]): number[][] {
  const shares = draws[0].loadings.map((row) => row.map(() => 0));
  for (const { loadings, paths } of draws) {
    const totals = paths
      .slice(0, loadings.length + loadings[0].length)
      .map((path) => path.reduce((sum, value) => sum + value * value, 0));
    loadings.forEach((row, i) =>
      row.forEach(
        (value, k) => (shares[i][k] += (value ** 2 * totals[loadings.length + k]) / totals[i] / draws.length),
      ),
    );
  }
  return shares;
}

function loadingsTable({ sample, options }: Problem, { parameters }: FitResult): ResultTable {
  const byName = new Map(parameters.map((parameter) => [parameter.name, parameter]));
  const rows = factorIndices(options).flatMap((k) =>
    sample.names.map((series) => {
      const { estimate = null, lower = null, upper = null } = byName.get(loadingName(series, k)) ?? {};
      return [series, factorLabel(k), estimate, lower, upper];
    }),
  );
  return {
    name: 'loadings',
    title: 'Loadings, with 95% intervals',
    columns: ['series', 'factor', 'mean', 'lower', 'upper'],
    rows,
  };
}

export function summariseFactors(problem: Problem, result: FitResult, thinned: ThinnedDraw[]): FitResult {
  const { sample, options, fixed } = problem;
  const names = result.draws?.names ?? [];
  const draws = thinned.map(({ parameters, paths }) => {
    const values = { ...fixed, ...Object.fromEntries(names.map((name, i) => [name, parameters[i]])) };
    return { loadings: factorParameters(options, sample.names, values).loadings, paths };
  });
  const correlations = meanCorrelations(draws);
  const shares = varianceShares(draws);
  const explained: ResultTable = {
    name: 'variance-explained',
    title: 'Share of variance explained',
    columns: ['series', ...factorIndices(options).map(factorLabel), 'idiosyncratic'],
    rows: shares.map((row, i) => [
      sample.names[i],
      ...row,
      Math.max(
        row.reduce((rest, share) => rest - share, 1),
        0,
      ),
    ]),
  };
  const volatilities = result.series.slice(0, sample.names.length).map(({ mean }) => mean);
  const advice = adviseOnFactors(problem, { volatilities, correlations, shares });
  return {
    ...result,
    correlations: { timing: 'smoothed', values: correlations },
    tables: [loadingsTable(problem, result), explained, ...advice.tables, ...result.tables],
    warnings: [...result.warnings, ...advice.warnings],
  };
}
