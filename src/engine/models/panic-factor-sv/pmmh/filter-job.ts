import { drawIndex } from '../../../mcmc/pseudo-marginal.ts';
import { Random } from '../../../numerics/random.ts';
import type { PanicParameters } from '../parameters.ts';
import { runFilter, type ParticleFilter } from '../particle-filter.ts';

/** One pass of one filter. Plain data, with a stream of its own, so that it gives the same bits on any worker. */
export interface FilterJob {
  parameters: PanicParameters;
  particles: number;
  stream: number[];
  /** One particle follows this path. */
  pinned?: Float64Array[];
  drawsPath?: boolean;
}

export interface FilterOutcome {
  logLikelihood: number;
  /** The log-variances of one particle's ancestry, drawn by its final weight. */
  path?: Float64Array[];
}

export function runFilterJob(filter: ParticleFilter, values: Float64Array[], job: FilterJob): FilterOutcome {
  const { parameters, pinned } = job;
  const random = Random.from('filter', ...job.stream);
  if (!job.drawsPath)
    return { logLikelihood: runFilter(filter, parameters, values, random, { path: pinned }) };

  const { count, ancestors } = filter;
  const { logVariances, weights } = filter.cloud;
  const periods = values[0].length;
  const history = logVariances.map(() => new Float64Array(periods * count));
  const parents = new Int32Array(periods * count);
  const visit = (t: number): void => {
    for (let k = 0; k < history.length; k++) history[k].set(logVariances[k], t * count);
    parents.set(ancestors, t * count);
  };
  const logLikelihood = runFilter(filter, parameters, values, random, { visit });
  if (logLikelihood === -Infinity) return { logLikelihood };
  const path = history.map(() => new Float64Array(periods));
  for (let t = periods - 1, i = drawIndex(weights, random); t >= 0; i = parents[t-- * count + i]) {
    for (let k = 0; k < path.length; k++) path[k][t] = history[k][t * count + i];
  }
  return { logLikelihood, path };
}
