import { logMeanExp, standardErrorOfLogMean } from '../../mcmc/pseudo-marginal.ts';
import { mention } from '../../mention.ts';
import { Random } from '../../numerics/random.ts';
import { warningsOf, type FitResult, type Verdict } from '../../result.ts';
import type { Problem } from '../types.ts';
import { unestimated } from '../shared/estimation/unestimated.ts';
import { centralParameters, requireExplained } from './fitted.ts';
import { forecastParticles } from './forecaster.ts';
import { ParticleFilter, runFilter } from './particle-filter.ts';
import { particleCost, shapeOf } from './shape.ts';

const MIN_FILTERS = 12;
const MAX_FILTERS = 256;
const WANTED_ERROR = 0.03;
const NANOSECONDS_ALLOWED = 8e9;
/** With a larger Monte Carlo error a few filters carry the whole average, and the error itself is understated. */
const DOUBTFUL_ERROR = 0.3;

function verdictOn(error: number | undefined, filters: number, particles: number): Verdict {
  const source = `Every parameter is fixed. The log-likelihood comes from ${filters} × ${particles} particles`;
  if (error === undefined) {
    const detail = `${source}, and one filter cannot tell its own error. Use more ${mention('filters')}.`;
    return { level: 'caution', headline: 'The log-likelihood has an unknown error', detail };
  }
  const detail = `${source}, with a Monte Carlo error of ${error.toPrecision(2)}.`;
  if (error < DOUBTFUL_ERROR) return { level: 'good', headline: 'Evaluated', detail };
  return {
    level: 'caution',
    headline: 'The log-likelihood is imprecise',
    detail: `${detail} It is more likely too low than too high. Use more ${mention('particles')}.`,
  };
}

interface Simulated {
  value: number;
  /** The Monte Carlo error, which is unknown with a single filter. */
  error?: number;
  filters: number;
  particles: number;
}

/** The log-likelihood at fixed parameters. Unless told how many, it adds filters until their average is accurate. */
export function simulatedLikelihood(problem: Problem): Simulated {
  const { sample, options, settings, seed } = problem;
  const shape = shapeOf(options, sample.names.length);
  const parameters = centralParameters(shape, problem, unestimated(problem.fixed));
  const filter = new ParticleFilter(shape, Number(settings.particles ?? forecastParticles(shape)));
  const affordable = NANOSECONDS_ALLOWED / (particleCost(shape) * filter.count * sample.values[0].length);
  const minFilters = Number(settings.filters ?? MIN_FILTERS);
  const maxFilters = Number(settings.filters ?? Math.min(affordable, MAX_FILTERS));

  const estimates: number[] = [];
  while (
    estimates.length < minFilters ||
    (estimates.length < maxFilters && standardErrorOfLogMean(estimates) > WANTED_ERROR)
  ) {
    const random = Random.from(seed, 'likelihood', estimates.length);
    estimates.push(requireExplained(runFilter(filter, parameters, sample.values, random)));
  }
  return {
    value: logMeanExp(estimates),
    ...(estimates.length > 1 && { error: standardErrorOfLogMean(estimates) }),
    filters: estimates.length,
    particles: filter.count,
  };
}

export function evaluateFixed(problem: Problem): FitResult {
  const { value: logLikelihood, error, filters, particles } = simulatedLikelihood(problem);
  const verdict = verdictOn(error, filters, particles);
  const table = {
    name: 'likelihood',
    title: 'Log-likelihood and its Monte Carlo error',
    columns: ['log-likelihood', 'Monte Carlo error', 'filters', 'particles'],
    rows: [[logLikelihood, error ?? null, filters, particles]],
  };
  const warnings = warningsOf(verdict);
  return { ...unestimated(problem.fixed), logLikelihood, tables: [table], verdict, warnings };
}
