import { logLikelihood, meanSquare, persistence, rangeRatioOf, type Recursion } from '../../filters/garch.ts';
import { lawOf, lawStart } from '../../laws/catalogue.ts';
import { chiSquareSurvival } from '../../numerics/special.ts';
import type { FitResult, ParameterSummary } from '../../result.ts';
import { rangesOf } from '../shared/covariates/range.ts';
import {
  maximumLikelihood,
  type LikelihoodEstimate,
  type LikelihoodProblem,
  type Values,
} from '../shared/estimation/maximum-likelihood.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';
import { garchParameterDefinitions, garchRecursion, isPositive, requirePositive } from './parameters.ts';

/** The power of the returns' unit that a parameter carries. */
const UNIT_POWERS: Record<string, number | undefined> = { mean: 1, omega: 2 };
/** Starting values of alpha and beta. The likelihood of a short sample often has a second maximum at low persistence. */
const STARTS = [
  [0.08, 0.9],
  [0.15, 0.4],
];
/** At this persistence, shocks outlast any sample. */
const UNIT_PERSISTENCE = 0.9999;
/** An alpha below this share of gamma counts as zero. */
const NEGLIGIBLE_SHARE = 0.1;
const DYNAMICS = ['alpha', 'beta', 'gamma'];
const SIGNIFICANCE = 0.05;

/** A search stalls against the wall alpha + gamma = 0. This one varies that sum in gamma's place, so the wall is a plain bound. */
function searchBesideWall(search: LikelihoodProblem, { values }: LikelihoodEstimate): Values {
  const natural = ({ gamma: sum, ...rest }: Values): Values => ({ ...rest, gamma: sum - rest.alpha });
  const found = maximumLikelihood({
    definitions: search.definitions.map((parameter) =>
      parameter.name === 'gamma' ? { ...parameter, lower: 0 } : parameter,
    ),
    fixed: search.fixed,
    starts: [values, ...search.starts].map((start) => ({ ...start, gamma: start.alpha / 2 })),
    logLikelihood: (moved) => search.logLikelihood(natural(moved)),
  });
  return natural(found.values);
}

/** Alpha at zero is the usual GJR estimate for share indices, and no fault of the fit. */
function acceptZeroAlpha(found: LikelihoodEstimate): LikelihoodEstimate {
  const { values, parameters, verdict } = found;
  const lackingSd = parameters.filter(({ fixed, sd }) => !fixed && sd === undefined).map(({ name }) => name);
  const onlyFalls = lackingSd.join() === 'alpha' && values.alpha < NEGLIGIBLE_SHARE * values.gamma;
  if (verdict.level !== 'caution' || !onlyFalls) return found;
  const detail =
    'Only falls raise the variance: alpha is at or next to its bound of zero, where it has no standard error.';
  return { ...found, verdict: { level: 'good', headline: 'Converged', detail }, warnings: [] };
}

function maximiseGarch(search: LikelihoodProblem): LikelihoodEstimate {
  const first = maximumLikelihood(search);
  if (!(first.values.gamma < 0) || 'gamma' in search.fixed) return acceptZeroAlpha(first);
  return maximumLikelihood({ ...search, starts: [first.values, searchBesideWall(search, first)] });
}

/** Under constant variance beta can be anything, yet chance gives it a maximum and a standard error. */
function doubtDynamics(search: LikelihoodProblem, found: LikelihoodEstimate): LikelihoodEstimate {
  const dynamics = search.definitions.map(({ name }) => name).filter((name) => DYNAMICS.includes(name));
  if (found.verdict.level === 'bad' || ['omega', ...dynamics].some((name) => name in search.fixed))
    return found;
  const constant = maximumLikelihood({
    ...search,
    fixed: { ...search.fixed, ...Object.fromEntries(dynamics.map((name) => [name, 0])) },
    starts: [{ ...search.starts[0], omega: 1 }],
  });
  const gain = Math.max(found.logLikelihood - constant.logLikelihood, 0);
  if (chiSquareSurvival(2 * gain, dynamics.length) < SIGNIFICANCE) return found;
  const headline = 'No clear sign that volatility moves';
  const detail = `The log-likelihood is only ${gain.toFixed(2)} above that of a constant variance, which is within chance, so beta means little.`;
  return { ...found, verdict: { level: 'caution', headline, detail }, warnings: [`${headline}. ${detail}`] };
}

/** Fits returns scaled to unit variance, so that the search is the same in any unit. */
export function estimateGarch(problem: Problem): FitResult {
  const { sample, options, fixed } = problem;
  requirePositive(fixed);
  const centre = meanReturn(sample.values[0], { mean: options.mean === 'zero' ? 'zero' : 'sample' });
  const scale = Math.sqrt(meanSquare(sample.values[0], centre));
  const unitOf = (name: string): number => scale ** (UNIT_POWERS[name] ?? 0);
  const returns = sample.values[0].map((value) => value / scale);
  const mean = centre / scale;
  const ranges = rangesOf(problem)?.map((range) => range / scale ** 2);
  const rangeRatio = ranges && rangeRatioOf(returns, ranges);
  const recursionAt = (values: Values): Recursion => garchRecursion(options, values, mean, rangeRatio);
  const search: LikelihoodProblem = {
    definitions: garchParameterDefinitions(options),
    fixed: Object.fromEntries(Object.entries(fixed).map(([name, value]) => [name, value / unitOf(name)])),
    starts: STARTS.map(([alpha, beta]) => ({
      mean,
      omega: 1 - alpha - beta,
      alpha: alpha + Math.max(-(fixed.gamma ?? 0), 0),
      beta,
      gamma: 0.02,
      ...lawStart(lawOf(options), 'observed'),
    })),
    logLikelihood: (trial) =>
      isPositive(trial) ? logLikelihood(recursionAt(trial), returns, ranges) : -Infinity,
  };
  const { values, parameters, verdict, warnings } = doubtDynamics(search, maximiseGarch(search));

  const inOwnUnit = (summary: ParameterSummary): ParameterSummary => {
    if (summary.fixed) return { ...summary, estimate: fixed[summary.name] };
    const { name, ...figures } = summary;
    const scaled = Object.entries(figures).map(([key, value]) => [key, Number(value) * unitOf(name)]);
    return { ...summary, ...Object.fromEntries(scaled) };
  };
  const recursion = recursionAt(values);
  const lasting = persistence(recursion);
  const stationary = lasting < UNIT_PERSISTENCE;
  if (!stationary) {
    warnings.push(
      `Persistence is ${lasting.toFixed(4)}, so shocks to the variance never die out and it has no long-run level. ` +
        'Do not rely on long horizons. A break in the data, or a few extreme returns, can cause this.',
    );
  }
  const rows = [
    ['Persistence', lasting],
    ['Half-life of a variance shock, in periods', stationary ? -Math.LN2 / Math.log(lasting) : null],
    [
      'Long-run volatility per period',
      stationary ? scale * Math.sqrt(recursion.omega / (1 - lasting)) : null,
    ],
  ];
  const derived = { name: 'derived', title: 'Derived quantities', columns: ['quantity', 'estimate'], rows };
  return { parameters: parameters.map(inOwnUnit), series: [], tables: [derived], verdict, warnings };
}
