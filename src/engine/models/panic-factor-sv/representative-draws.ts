import { pooled } from '../../mcmc/summarise-draws.ts';
import { Random } from '../../numerics/random.ts';
import type { Draws } from '../../result.ts';
import type { Problem } from '../types.ts';
import { requireExplained } from './fitted.ts';
import { covarianceOf, predictedMoments } from './moments.ts';
import { panicParameters, slotsOf, type PanicParameters } from './parameters.ts';
import { ParticleFilter, runFilter } from './particle-filter.ts';
import type { Shape } from './shape.ts';

const CANDIDATES_PER_DRAW = 16;
const PILOT_PARTICLES = 64;
const PILOT_PERIODS = 30;

function evenlySpaced<Item>(items: Item[], maxCount: number): Item[] {
  const count = Math.min(maxCount, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]);
}

/**
 * At most `count` posterior draws, spread evenly over the risk that a short pilot filter forecasts with each. So few
 * taken at random would move a VaR by some percent from seed to seed.
 */
export function representativeDraws(
  shape: Shape,
  problem: Problem,
  { names, values }: Draws,
  count: number,
): PanicParameters[] {
  const { options, sample, fixed, seed } = problem;
  const slots = slotsOf(options, sample.names);
  const columns = new Map(names.map((name, i) => [name, pooled(values[i])]));
  const total = values[0].length * values[0][0].length;
  const recent = sample.values.map((series) => series.subarray(-PILOT_PERIODS));
  const filter = new ParticleFilter(shape, PILOT_PARTICLES);
  const candidates = evenlySpaced([...Array(total).keys()], CANDIDATES_PER_DRAW * count).map((draw) => {
    const parameters = panicParameters(shape, slots, ({ name }) => columns.get(name)?.[draw] ?? fixed[name]);
    requireExplained(runFilter(filter, parameters, recent, Random.from(seed, 'pilot')));
    const covariance = covarianceOf(shape, parameters, predictedMoments(shape, parameters, filter.cloud));
    return { parameters, risk: covariance.reduce((sum, cell) => sum + Math.abs(cell), 0) };
  });
  candidates.sort((a, b) => a.risk - b.risk);
  return evenlySpaced(candidates, count).map(({ parameters }) => parameters);
}
