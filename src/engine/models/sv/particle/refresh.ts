// A particle never revises its path, so its parameters hardly move, and resampling leaves ever fewer distinct paths.
// More particles only delay that. A refresh replaces them by draws of the joint sampler on the data so far.
import type { Random } from '../../../numerics/random.ts';
import { ExtendedSampler } from '../covariates/sampler.ts';
import type { Cloud } from './cloud.ts';
import type { Setup } from './setup.ts';

const WARMUP = 300;
/** Each draw becomes this many particles. Copies soon move apart, and cost far less than draws. */
const COPIES = 4;

function samplerSoFar({ problem, periods, spread }: Setup, length: number, random: Random): ExtendedSampler {
  const known = periods.slice(0, length);
  const { covariates } = problem.sample;
  const sample = {
    ...problem.sample,
    values: [Float64Array.from(known, ({ value }) => value)],
    covariates: covariates && {
      ...covariates,
      values: covariates.values.map((all) => all.slice(0, length)),
    },
  };
  const sampler = new ExtendedSampler(
    { ...problem, sample, options: { ...problem.options, mean: 'zero' } },
    random,
  );
  // The regressors must keep the centres and spread that they have in the filter.
  sampler.path.setPeriods(known, spread);
  return sampler;
}

/** Redraws the particles given the first `length` periods. */
export function refresh(cloud: Cloud, setup: Setup, length: number, random: Random): void {
  const { rows, weights, families } = cloud.state;
  const sampler = samplerSoFar(setup, length, random);
  for (let iteration = 0; iteration < WARMUP; iteration++) sampler.step(iteration, WARMUP);
  for (let i = 0, row = 0; i < cloud.count; i++, row += cloud.width) {
    families[i] = Math.floor(i / COPIES);
    if (i % COPIES > 0) {
      rows.copyWithin(row, row - cloud.width, row);
      continue;
    }
    sampler.step(WARMUP + families[i], WARMUP);
    const { logVariance } = sampler.path;
    sampler.parameters().forEach((value, k) => (rows[row + setup.free[k].place] = value));
    cloud.begin(row, logVariance[0]);
    for (let t = 1; t < length; t++) cloud.extend(row, setup.periods[t - 1].regressors, logVariance[t]);
  }
  weights.fill(1 / cloud.count);
}
