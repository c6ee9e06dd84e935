// Runs that sample one posterior, ranked by how fast they do it.
import { sameOptions } from '../models/shared/estimation/likelihood.ts';
import type { Problem } from '../models/types.ts';
import type { ParameterSummary } from '../result.ts';
import { groupsOf, rankAmong, sampleObstacle } from './same-data.ts';
import { faultOf } from './soundness.ts';
import type { Entrant, SamplerComparison, SamplerScore } from './types.ts';

/** Means disagree beyond this many Monte Carlo errors. It is high because many are compared, with estimated errors. */
const DISAGREEMENT = 5;

const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export const sameModel = (a: Problem, b: Problem): boolean =>
  a.model === b.model && sameOptions(a.options, b.options) && sameJson(a.fixed, b.fixed);

const sampled = ({ fit }: Entrant): ParameterSummary[] =>
  fit?.draws ? fit.parameters.filter(({ fixed }) => !fixed) : [];

function scoreOf(entrant: Entrant, run: number): SamplerScore {
  const [slowest] = sampled(entrant).toSorted((a, b) => (a.essBulk ?? 0) - (b.essBulk ?? 0));
  const { name, essBulk: ess = 0 } = slowest;
  const factors = sampled(entrant).flatMap(({ inefficiency }) => inefficiency ?? []);
  const { seconds } = entrant;
  return {
    run,
    slowest: name,
    ess,
    ...(factors.length > 0 && { inefficiency: Math.max(...factors) }),
    ...(seconds ? { seconds, essPerSecond: ess / seconds } : {}),
  };
}

function disagreementOf(converged: Entrant[]): string | undefined {
  for (const [place, a] of converged.entries()) {
    for (const b of converged.slice(place + 1)) {
      const disputed = sampled(a).find(({ name, estimate, mcse = Infinity }) =>
        sampled(b).some(
          (other) =>
            other.name === name &&
            Math.abs(other.estimate - estimate) > DISAGREEMENT * Math.hypot(mcse, other.mcse ?? Infinity),
        ),
      );
      if (disputed)
        return `${a.label} and ${b.label} disagree on ${disputed.name} by more than their Monte Carlo errors allow. One of them is approximate or stuck, so speed should not decide.`;
    }
  }
  return undefined;
}

export function compareSamplers(entrants: Entrant[]): SamplerComparison[] {
  const groups = groupsOf(
    [...entrants.keys()].filter((run) => sampled(entrants[run]).length > 0),
    (first, second) => {
      const [a, b] = [entrants[first], entrants[second]];
      return (
        sameModel(a.problem, b.problem) &&
        sameJson(a.problem.priors, b.problem.priors) &&
        !sampleObstacle(a, b)
      );
    },
  );
  return groups
    .filter((runs) => runs.length > 1)
    .map((runs) => {
      const scores = runs.map((run) => scoreOf(entrants[run], run));
      const converged = scores.filter(({ run }) => !faultOf(entrants[run]));
      const timed = converged.filter(({ essPerSecond }) => essPerSecond !== undefined);
      const slowness = timed.map(({ essPerSecond = 0 }) => -essPerSecond);
      timed.forEach((score, place) => (score.rank = rankAmong(slowness[place], slowness)));
      return { scores, disagreement: disagreementOf(converged.map(({ run }) => entrants[run])) };
    });
}
