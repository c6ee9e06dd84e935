import { InputError } from '../../../input-error.ts';
import { chainSettings } from '../../../mcmc/settings.ts';
import { mention } from '../../../mention.ts';
import { smoothedPaths, type FitResult, type SeriesDescription } from '../../../result.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import type { McmcMethod, Problem } from '../../types.ts';
import { requireWholeDegrees } from '../filter/method.ts';
import type { Process } from '../process.ts';
import { HmcSampler, MAX_STEPS, type HmcState } from './sampler.ts';

const MAX_SAMPLED_SERIES = 12;
/** A chain holds about ten numbers for each innovation, so this many take 400 MB. */
const MAX_INNOVATIONS = 5_000_000;

function check(process: Process, problem: Problem): void {
  const { fixed } = problem;
  const { names, values } = problem.sample;
  if (names.length > MAX_SAMPLED_SERIES) {
    throw new InputError(
      `The method hmc takes at most ${MAX_SAMPLED_SERIES} series, and the selection has ${names.length}. Use fewer columns, or ${mention('method')} filter.`,
    );
  }
  if (process.hasWholeDegrees && !('nu' in fixed)) {
    throw new InputError(
      `The method hmc cannot move nu, which counts this model’s hidden vectors. Add ${mention('fix')} nu=${process.start(names.length).nu}, ` +
        `say, or the estimate that ${mention('method')} filter gives.`,
    );
  }
  requireWholeDegrees(process, fixed);
  if (values[0].length * process.innovations(problem) > MAX_INNOVATIONS) {
    throw new InputError(
      `The method hmc can hold ${Math.floor(MAX_INNOVATIONS / process.innovations(problem))} periods of this model, and there ` +
        `are ${values[0].length}. Use fewer dates or columns, or ${mention('method')} filter.`,
    );
  }
}

function paths({ sample: { names } }: Problem): SeriesDescription[] {
  const pairs = pairsOf(names.length).map(([i, j]) => `${names[i]} and ${names[j]}`);
  return [...smoothedPaths('volatility', names), ...smoothedPaths('correlation', pairs)];
}

/** The pairs' paths have been averaged and judged like any other, and now go where results keep correlations. */
function gatherCorrelations({ sample: { names } }: Problem, result: FitResult): FitResult {
  const pairs = result.series.slice(names.length);
  const values = new Float32Array(pairs.length * pairs[0].mean.length);
  pairs.forEach(({ mean }, pair) => mean.forEach((value, t) => (values[t * pairs.length + pair] = value)));
  return {
    ...result,
    series: result.series.slice(0, names.length),
    correlations: { timing: 'smoothed', values },
  };
}

/** About how many gradients a fit takes. The step shrinks with the fourth root of what the data say. */
export function hmcGradients({ settings, sample: { names, values } }: Problem): number {
  const { chains, warmup, draws } = settings;
  const steps = Math.min(4.2 * (values[0].length * names.length ** 2) ** 0.25, MAX_STEPS);
  return Number(chains) * (Number(warmup) + Number(draws)) * (steps + 2);
}

export function hmcMethod(process: Process): McmcMethod<HmcState> {
  return {
    kind: 'mcmc',
    name: 'hmc',
    label: 'Hamiltonian Monte Carlo',
    summary: `Exact Bayesian sampling that moves the parameters and every period’s covariance together. For up to ${MAX_SAMPLED_SERIES} series, but slow: minutes for 3, hours for 10.`,
    settings: chainSettings({ warmup: 150, draws: 1000 }),
    backtestSettings: { chains: 2, warmup: 100, draws: 150 },
    check: (problem) => check(process, problem),
    paths,
    summariseJointly: gatherCorrelations,
    createSampler: (problem, random, saved) => new HmcSampler(process, problem, random, saved),
  };
}
