// Fits, compared on the data that they were fitted to.
import { ratioTests, type Maximised } from './ratio-tests.ts';
import {
  comparable,
  groupsOf,
  overlap,
  rankAmong,
  sampleObstacle,
  sampleSpan,
  seriesObstacle,
  within,
} from './same-data.ts';
import { canBacktest, faultOf } from './soundness.ts';
import type { Entrant, Estimate, FitComparison, FitScore, SharedSpan } from './types.ts';
import { findModel } from '../models/catalogue.ts';

function scoreOf({ run, problem, fit, evidence }: Maximised): FitScore {
  const { point, logLikelihood, sampleMoments, marginal } = evidence;
  const { values } = problem.sample;
  const periods = values[0].filter((_, t) => values.some((series) => !Number.isNaN(series[t]))).length;
  const parameters = fit.parameters.filter(({ fixed }) => !fixed).length + sampleMoments;
  const deviance = -2 * logLikelihood.value;
  return {
    run,
    point,
    logLikelihood,
    parameters,
    aic: deviance + 2 * parameters,
    bic: deviance + parameters * Math.log(periods),
    marginal,
  };
}

/** Only runs that use as many sample moments are compared, since a marginal likelihood charges nothing for them. */
function bayesFactors(ranked: Maximised[]): { factors: Map<number, Estimate>; notes: string[] } {
  const known = ranked.flatMap(({ run, evidence: { marginal, sampleMoments } }) =>
    'value' in marginal ? [{ run, sampleMoments, ...marginal }] : [],
  );
  const [places = [], ...others] = groupsOf(
    [...known.keys()],
    (a, b) => known[a].sampleMoments === known[b].sampleMoments,
  );
  const group = places.length > 1 ? places.map((place) => known[place]) : [];
  const [best] = group.toSorted((a, b) => b.value - a.value);
  const factorOf = ({ run, value, error = 0 }: (typeof known)[number]): Estimate =>
    run === best.run
      ? { value: 0 }
      : { value: value - best.value, error: Math.hypot(error, best.error ?? 0) };
  const note =
    'A marginal likelihood takes the sample mean as known, so there is no Bayes factor between runs that subtract it and runs that do not.';
  return {
    factors: new Map(group.map((one) => [one.run, factorOf(one)])),
    notes: others.length > 0 ? [note] : [],
  };
}

/** Higher is better, on the scale of a log Bayes factor. */
export function supportOf(
  { logBayesFactor, bic = NaN, logLikelihood }: FitScore,
  criterion: FitComparison['criterion'],
): Estimate {
  return criterion === 'marginal-likelihood' && logBayesFactor
    ? logBayesFactor
    : { value: -bic / 2, error: logLikelihood?.error };
}

export function compareFits(entrants: Entrant[]): FitComparison | undefined {
  const runs = [...entrants.keys()].filter((run) => entrants[run].fit);
  if (runs.length === 0) return undefined;
  const known = new Map<number, Maximised>();
  for (const run of runs) {
    const { problem, fit, evidence } = entrants[run];
    if (fit && evidence && 'point' in evidence) known.set(run, { run, problem, fit, evidence });
  }
  const subjectOf = (run: number): string => known.get(run)?.evidence.of ?? 'the modelled series alone';
  const { ranked, reasons } = comparable(
    [...known.keys()].filter((run) => !faultOf(entrants[run])),
    (a, b) =>
      sampleObstacle(entrants[a], entrants[b]) ??
      (subjectOf(a) === subjectOf(b)
        ? undefined
        : `Its likelihood is of ${subjectOf(a)}, and that of ${entrants[b].label} of ${subjectOf(b)}.` +
          (canBacktest(entrants[a]) && canBacktest(entrants[b]) ? ' Backtest both instead.' : '')),
  );
  const rivals = ranked.flatMap((run) => known.get(run) ?? []);
  const { factors, notes } = bayesFactors(rivals);
  const criterion = factors.size === ranked.length ? 'marginal-likelihood' : 'bic';
  const scores = runs.map((run): FitScore => {
    const { evidence } = entrants[run];
    const own = known.get(run);
    const unranked =
      faultOf(entrants[run]) ??
      (evidence && 'unavailable' in evidence ? evidence.unavailable : reasons.get(run));
    return { run, ...(own && scoreOf(own)), unranked, logBayesFactor: factors.get(run) };
  });
  const contenders = scores.filter(({ run }) => ranked.includes(run));
  const shortfalls = contenders.map((score) => -supportOf(score, criterion).value);
  contenders.forEach((score, place) => (score.rank = rankAmong(shortfalls[place], shortfalls)));
  if (rivals.some(({ problem }) => Object.keys(problem.fixed).length > 0))
    notes.push(
      'Fixed values count as known beforehand. If they were chosen from these data, every criterion flatters their run.',
    );
  return { scores, ...(ranked.length > 0 && { criterion }), ratioTests: ratioTests(rivals), notes };
}

/** The dates on which fits of the same series could all be made again, where theirs differ. */
export function sharedSample(entrants: Entrant[]): SharedSpan | undefined {
  const [runs = []] = groupsOf(
    [...entrants.keys()].filter((run) => entrants[run].fit && entrants[run].times),
    (a, b) => !seriesObstacle(entrants[a], entrants[b], sampleSpan),
  );
  const spans = runs.map((run) => sampleSpan(entrants[run]));
  if (new Set(spans.map(String)).size < 2) return undefined;
  const [from, to] = overlap(spans);
  const periods = within(entrants[runs[0]], [from, to]).positions.length;
  const isEnough = runs.every((run) => periods >= findModel(entrants[run].problem.model).minObservations);
  return isEnough ? { runs, from, to, dated: true, periods } : undefined;
}
