import { Random } from '../../src/engine/numerics/random.ts';

/** With some dozens of statistics, a correct sampler exceeds this about once in 500 seeds. */
export const GEWEKE_LIMIT = 4;

function meanAndError(rows, name) {
  const mean = rows.reduce((sum, row) => sum + row[name], 0) / rows.length;
  const squares = rows.reduce((sum, row) => sum + (row[name] - mean) ** 2, 0);
  return { mean, variance: squares / (rows.length - 1) / rows.length };
}

/**
 * Geweke's (2004) joint-distribution test. It compares draws of (parameters, states, data) made directly from the
 * model with draws made by alternating the sampler with fresh data. Each chain starts from a direct draw, so the
 * chains' means are independent and need no correction for autocorrelation.
 *
 * `draw(random)` makes a direct draw. `chain(start, random)` returns a function that sweeps once, redraws the
 * data and returns the new draw. `statistics(draw)` returns named numbers. The result is the largest |z|.
 */
export function jointDistributionTest({ name, draw, chain, statistics, chains, sweeps, directDraws }) {
  const random = Random.from('joint distribution', name);
  const direct = Array.from({ length: directDraws }, () => statistics(draw(random)));
  const names = Object.keys(direct[0]);
  const successive = Array.from({ length: chains }, () => {
    const next = chain(draw(random), random);
    const means = Object.fromEntries(names.map((statistic) => [statistic, 0]));
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const values = statistics(next());
      for (const statistic of names) means[statistic] += values[statistic] / sweeps;
    }
    return means;
  });
  const scores = names.map((statistic) => {
    const [a, b] = [meanAndError(direct, statistic), meanAndError(successive, statistic)];
    // The floor keeps the rounding error of a constant statistic from counting as a difference.
    const z = Math.abs(a.mean - b.mean) / Math.max(Math.sqrt(a.variance + b.variance), 1e-10);
    return { statistic, z: Number.isNaN(z) ? Infinity : z };
  });
  return scores.reduce((worst, score) => (score.z > worst.z ? score : worst));
}
