import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { Random } from '../../../numerics/random.ts';
import { warningsOf, type FitResult, type Verdict } from '../../../result.ts';
import { smootherSetting, type SmootherChoice } from '../../../filters/state-space/simulation-smoother.ts';
import { factorIndices, loadingsTable } from '../../shared/factors/names.ts';
import {
  maximumLikelihood,
  type LikelihoodEstimate,
  type Values,
} from '../../shared/estimation/maximum-likelihood.ts';
import type { DirectMethod, Problem } from '../../types.ts';
import { approximate, atMode, centralLogLikelihood, countsOf, type Approximation } from './approximation.ts';
import { factorCountTables } from './factor-count.ts';
import { randomisedPits } from './filter.ts';
import { commonNoise, freshNoise, simulateLikelihood, type Simulated } from './likelihood.ts';
import { definitionsOf, heldValues, systemOf } from './parameters.ts';
import { smoothedMoments, smoothedSeries } from './smoothed.ts';
import { startsOf } from './start.ts';

const MAX_DRAWS = 10_000;
/** The search fits its own draws a little, so what is reported comes from this many times as many new ones. */
const FINAL_MULTIPLE = 10;
/** With fewer effective final draws, weighted averages and their errors are unreliable. */
const MIN_EFFECTIVE = 100;
/** Normal values that the search keeps: 320 MB. */
const MAX_KEPT_NOISE = 4e7;
/** A limit on likelihoods times pairs times values, which is about ten minutes of work. */
const MAX_WORK = 2e10;
const EVALUATIONS_IN_SEARCH = 50;
/** A factor that the counts do not need leaves a ridge, along which a search gains a little for ever. */
const RESTARTS_ON_A_RIDGE = 1;

const pairsOf = ({ settings }: Problem): number => Math.ceil(Number(settings.draws) / 2);

function approximator(
  { options, sample, settings }: Problem,
  by = approximate,
): (values: Values) => Approximation | undefined {
  const counts = countsOf(sample.values);
  return (values) => by(systemOf(options, sample.names, values), counts, settings.smoother as SmootherChoice);
}

/** The likelihood that a fit reports and a comparison uses. */
export function finalLikelihood(
  problem: Problem,
  values: Values,
): Simulated & { approximation: Approximation } {
  const approximation = approximator(problem)(values);
  if (!approximation)
    throw new InputError(
      `The counts are all but impossible at these parameters. Check the ${mention('fix')} values.`,
    );
  const noiseOf = freshNoise(Random.from(problem.seed, 'final draws'));
  return { ...simulateLikelihood(approximation, FINAL_MULTIPLE * pairsOf(problem), noiseOf), approximation };
}

/** Laplace's approximation is cheap, so it does the climbing from each start, and the simulated likelihood finishes. */
function search(problem: Problem): LikelihoodEstimate {
  const { options, sample } = problem;
  const [modeAt, approximationAt] = [atMode, approximate].map((by) => approximator(problem, by));
  const unknowns = {
    definitions: definitionsOf(options, sample),
    fixed: heldValues(options, sample.names, problem.fixed),
  };
  const rough = maximumLikelihood({
    ...unknowns,
    starts: startsOf(options, sample),
    maxRestarts: RESTARTS_ON_A_RIDGE,
    logLikelihood(values) {
      const approximation = modeAt(values);
      return approximation ? centralLogLikelihood(approximation) : -Infinity;
    },
  });
  const noiseOf = commonNoise(Random.from(problem.seed, 'search draws'));
  return maximumLikelihood({
    ...unknowns,
    starts: [rough.values],
    ...(rough.verdict.level !== 'good' && { maxRestarts: RESTARTS_ON_A_RIDGE }),
    logLikelihood(values) {
      const approximation = approximationAt(values);
      return approximation ? simulateLikelihood(approximation, pairsOf(problem), noiseOf).value : -Infinity;
    },
  });
}

function unevenWeights(problem: Problem, { effective }: Simulated): Verdict {
  const draws = Number(problem.settings.draws);
  const more = Math.min(4 * draws, MAX_DRAWS);
  return {
    level: 'caution',
    headline: 'A few importance draws carry the likelihood',
    detail:
      `Only ${Math.floor(effective)} of ${2 * FINAL_MULTIPLE * pairsOf(problem)} are effective, as happens with long ` +
      'series of small counts. The log-likelihood may be too low and its error understated, and the bands are those ' +
      'of the normal approximation. Use more draws, fewer periods, or counts over longer intervals.',
    ...(more > draws && { betterSettings: { draws: more } }),
  };
}

function estimate(problem: Problem, random: Random): FitResult {
  const { options, sample } = problem;
  const fits = factorIndices(options).map((k) => {
    const own = { ...problem, options: { ...options, factors: k + 1 } };
    const fit = search(own);
    return { ...fit, ...finalLikelihood(own, fit.values) };
  });
  const fit = fits[fits.length - 1];
  const { parameters, approximation } = fit;
  const isWeighted = fit.effective >= MIN_EFFECTIVE;
  const doubt = isWeighted ? undefined : unevenWeights(problem, fit);
  const moments = smoothedMoments(
    approximation,
    FINAL_MULTIPLE * pairsOf(problem),
    freshNoise(random),
    isWeighted,
  );
  const pits = randomisedPits(approximation.system, sample.values, random).map((mean, i) => ({
    quantity: 'pit',
    subject: sample.names[i],
    timing: 'forecast' as const,
    mean,
  }));
  const candidates = fits.map((own) => ({
    ...own,
    parameters: own.parameters.filter(({ fixed }) => !fixed).length,
    isMaximum: own.verdict.level !== 'bad',
  }));
  return {
    parameters,
    logLikelihood: fit.value,
    series: [...smoothedSeries(approximation, sample.names, moments), ...pits],
    tables: [...factorCountTables(sample, candidates), loadingsTable(options, sample.names, parameters)],
    verdict: doubt && fit.verdict.level === 'good' ? doubt : fit.verdict,
    warnings: [...fit.warnings, ...warningsOf(doubt)],
  };
}

function check(problem: Problem): void {
  const { options, sample, fixed } = problem;
  const held = Object.keys(heldValues(options, sample.names, fixed)).length;
  const free = definitionsOf(options, sample).length - held;
  const values = pairsOf(problem) * sample.values[0].length * (sample.names.length + Number(options.factors));
  if (values <= MAX_KEPT_NOISE && free * (free + EVALUATIONS_IN_SEARCH) * values <= MAX_WORK) return;
  throw new InputError(
    `Simulated maximum likelihood of ${free} parameters would take too long on this much data. Lower ${mention('draws')} or ` +
      `${mention('factors')}, or use fewer series or dates.`,
  );
}

export const simulatedMaximumLikelihood: DirectMethod = {
  kind: 'direct',
  name: 'ml',
  label: 'Maximum likelihood by importance sampling',
  summary:
    'Maximises a likelihood simulated with antithetic draws, and scores every smaller number of factors too.',
  settings: [
    {
      name: 'draws',
      label: 'Importance draws',
      help: 'Paths of the factors in each likelihood of the search. The reported one takes ten times as many.',
      type: 'integer',
      min: 20,
      max: MAX_DRAWS,
      default: 500,
    },
    smootherSetting,
  ],
  maximises: 'jointly',
  check,
  estimate,
};
