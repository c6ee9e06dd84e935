import type { Problem } from '../types.ts';
import { shapeOf } from './parameters.ts';
import { DURATION } from './sampler/sampler.ts';

// Measured on one core of a build machine, by the study in validate/copula.js.
const SECONDS_PER_ROW = 55e-9;
const SECONDS_PER_PAIR = 1.3e-9;
const SECONDS_PER_MATRIX_TERM = 2e-7;
const SECONDS_PER_GRADIENT = 8e-5;
/** The step size falls as the fourth root of the number of log-variances, from this at 25,000. */
const USUAL_STEP_SIZE = 0.22;
const MAX_STEP_SIZE = 0.3;
/** A row's move and the recording of a draw, in gradients. */
const OTHER_WORK = 4;
/** How often warm-up refits the mass, which takes a gradient for each parameter. */
const RETUNINGS = 8;

/** About how many CPU seconds a fit takes over all its chains. Short or awkward samples can take several times more. */
export function copulaFitSeconds({ options, sample, settings }: Problem): number {
  const { assets, factors, rows } = shapeOf(options, sample.names);
  const periods = sample.values[0].length;
  const perPeriod = SECONDS_PER_ROW * rows + SECONDS_PER_PAIR * assets * assets * (1 + 2 * factors);
  const gradient = SECONDS_PER_GRADIENT + SECONDS_PER_MATRIX_TERM * rows ** 3 + periods * perPeriod;
  const stepSize = Math.min(USUAL_STEP_SIZE * (25_000 / (periods * rows)) ** 0.25, MAX_STEP_SIZE);
  const iterations = Number(settings.warmup) + Number(settings.draws);
  const parameters = assets * (assets / 2 + factors + 6);
  const gradients = iterations * (DURATION / stepSize + OTHER_WORK) + RETUNINGS * parameters;
  return Number(settings.chains) * gradients * gradient;
}
