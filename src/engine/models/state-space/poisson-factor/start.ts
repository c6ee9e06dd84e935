import { mean, variance, present } from '../../../numerics/statistics.ts';
import { loadingName } from '../../shared/factors/names.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Options, Sample } from '../../types.ts';
import { startingPersistence } from '../factors.ts';
import { leastSquares } from '../../../numerics/least-squares.ts';

const MIN_SIGMA = 0.05;

/** How much of an anchor the earlier factors take: what moves with them, all they can, or nothing. */
const SHARINGS = ['movement', 'level', 'none'] as const;

function startOf(
  count: number,
  names: string[],
  logs: Float64Array[],
  sharing: (typeof SHARINGS)[number],
): Values {
  const start: Values = {};
  const factors: Float64Array[] = [];
  logs.forEach((series, i) => {
    const constant = i < count && sharing === 'movement' ? [series.map(() => 1)] : [];
    const fit = i < count && sharing === 'none' ? undefined : leastSquares(series, [...factors, ...constant]);
    const loadings = factors.map((_, k) => fit?.coefficients[k] ?? 0);
    loadings.forEach((loading, k) => (start[loadingName(names[i], k)] = loading));
    if (i >= count) return;
    const factor = series.map((log, t) =>
      loadings.reduce((rest, loading, k) => rest - loading * factors[k][t], log),
    );
    const phi = startingPersistence(factor);
    factors.push(factor);
    start[`mu${i + 1}`] = mean(factor);
    start[`phi${i + 1}`] = phi;
    start[`sigma${i + 1}`] = Math.max(Math.sqrt(variance(factor) * (1 - phi * phi)), MIN_SIGMA);
  });
  return start;
}

/** From log counts, with each factor as what the earlier ones leave of its anchor. */
export function startsOf(options: Options, { names, values }: Sample): Values[] {
  const count = Number(options.factors);
  const logs = values.map((counts) => {
    const usual = mean(present(counts));
    // What keeps the log of zero finite must not swamp rare counts.
    const offset = Math.min(usual, 0.5);
    const shrink = usual / (usual + offset);
    return counts.map((own) => Math.log(shrink * ((Number.isNaN(own) ? usual : own) + offset)));
  });
  return SHARINGS.slice(0, count === 1 ? 1 : undefined).map((sharing) =>
    startOf(count, names, logs, sharing),
  );
}
