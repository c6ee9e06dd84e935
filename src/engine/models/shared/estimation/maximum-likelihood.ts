import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { cholesky, solveLower } from '../../../numerics/cholesky.ts';
import { constrain, contains, logJacobian, unconstrain } from '../../../numerics/interval.ts';
import {
  curvatureAt,
  maximise,
  measureWidths,
  type Maximum,
  type Objective,
} from '../../../numerics/maximise.ts';
import { warningsOf, type FitResult, type ParameterSummary, type Verdict } from '../../../result.ts';
import type { ParameterDefinition } from '../../types.ts';

export type Values = Record<string, number>;

export interface LikelihoodProblem {
  definitions: ParameterDefinition[];
  fixed: Values;
  /** The search climbs from each, and keeps the highest maximum. */
  starts: Values[];
  /** Minus infinity where the values are not allowed together. */
  logLikelihood(values: Values): number;
  /** For a costly likelihood, which is better given up on than followed far along a ridge. */
  maxRestarts?: number;
  /** Takes the place of the search, for a costly likelihood that is exact only to about 0.001. */
  roughSearch?(start: Values): LikelihoodEstimate;
}

export type LikelihoodEstimate = Pick<FitResult, 'parameters' | 'verdict' | 'warnings'> & {
  values: Values;
  logLikelihood: number;
};

const NORMAL_QUANTILE_975 = 1.959963984540054;
/** A bounded parameter whose unconstrained scale has less curvature than this is at its bound, or not identified. */
const MIN_CURVATURE = 0.2;
/** In widths. Over this step the curvature stands well clear of an error of 0.001. */
const ROUGH_HESSIAN_STEP = 0.3;

/** The standard errors of these coordinates with the others held, or nothing if the maximum is not a strict one. */
function standardErrors(curvature: number[][], kept: number[]): number[] | undefined {
  const factor = cholesky(
    Float64Array.from(kept.flatMap((i) => kept.map((j) => curvature[i][j]))),
    kept.length,
  );
  if (!factor) return undefined;
  return kept.map((_, position) => {
    const unit = new Float64Array(kept.length).with(position, 1);
    solveLower(factor, unit);
    return Math.hypot(...unit);
  });
}

export const ALL_FIXED: Verdict = {
  level: 'good',
  headline: 'Evaluated',
  detail: 'Every parameter is fixed, so nothing was estimated.',
};

function judge(maximum: Maximum, withoutError: string[]): Verdict {
  if (maximum.point.length === 0) return ALL_FIXED;
  if (!maximum.converged) {
    const detail =
      'The search stopped while the likelihood was still rising. Fix a parameter, or use more data.';
    return { level: 'bad', headline: 'No maximum found', detail };
  }
  if (withoutError.length === 0)
    return {
      level: 'good',
      headline: 'Converged',
      detail: 'The likelihood has a clear maximum in every parameter.',
    };
  return {
    level: 'caution',
    headline: `The data do not pin down ${withoutError.join(', ')}`,
    detail:
      'The likelihood is flat there, or highest at the edge of the valid range, so a standard error would ' +
      'mislead. A simpler model may fit as well.',
  };
}

/** Estimates with standard errors from the observed information. Intervals are symmetric on unconstrained scales. */
export function maximumLikelihood({
  definitions,
  fixed,
  starts,
  logLikelihood,
  maxRestarts,
  roughSearch,
}: LikelihoodProblem): LikelihoodEstimate {
  const free = definitions.filter(({ name }) => !(name in fixed));
  const valuesAt = (point: Float64Array): Values => ({
    ...fixed,
    ...Object.fromEntries(free.map((parameter, i) => [parameter.name, constrain(parameter, point[i])])),
  });
  const objective: Objective = (point) => {
    const values = valuesAt(point);
    const value = free.every((parameter) => contains(parameter, values[parameter.name]))
      ? logLikelihood(values)
      : NaN;
    return Number.isFinite(value) ? value : -Infinity;
  };
  const pointAt = (values: Values): Float64Array =>
    Float64Array.from(free, (parameter) => unconstrain(parameter, values[parameter.name]));
  function climb(start: Float64Array): Maximum {
    if (!roughSearch) return maximise(objective, start, maxRestarts);
    const reached = roughSearch(valuesAt(start));
    const [point, value] = [pointAt(reached.values), reached.logLikelihood];
    const converged = reached.verdict.level === 'good';
    return { point, value, widths: measureWidths(objective, point, value), converged };
  }
  const maximum = (free.length > 0 ? starts : [{}])
    .map(pointAt)
    .filter((start) => Number.isFinite(objective(start)))
    .map(climb)
    .sort((a, b) => b.value - a.value)
    .at(0);
  if (!maximum) {
    throw new InputError(
      `The likelihood of this data is zero or undefined at these parameters. Check the ${mention('fix')} values.`,
    );
  }

  const { point } = maximum;
  const curvature = curvatureAt(objective, maximum, roughSearch && ROUGH_HESSIAN_STEP);
  const minCurvatures = free.map(({ lower, upper }) =>
    lower === undefined && upper === undefined ? 0 : MIN_CURVATURE,
  );
  const kept = free.flatMap((_, i) =>
    Number.isFinite(curvature[i][i]) && curvature[i][i] > minCurvatures[i] ? [i] : [],
  );
  const errors = standardErrors(curvature, kept);
  const values = valuesAt(point);
  const parameters = definitions.map((parameter): ParameterSummary => {
    const summary = { name: parameter.name, estimate: values[parameter.name] };
    const i = free.indexOf(parameter);
    const error = errors?.[kept.indexOf(i)];
    if (error === undefined) return i < 0 ? { ...summary, fixed: true } : summary;
    const [lower, upper] = [-1, 1].map((side) =>
      constrain(parameter, point[i] + side * NORMAL_QUANTILE_975 * error),
    );
    // Along a ridge each parameter alone has curvature, but little is left once the others may follow.
    if (!Number.isFinite(upper - lower) || error ** -2 <= minCurvatures[i]) return summary;
    return { ...summary, sd: error * Math.exp(logJacobian(parameter, point[i])), lower, upper };
  });
  const withoutError = parameters
    .filter(({ fixed, sd }) => !fixed && sd === undefined)
    .map(({ name }) => name);
  const verdict = judge(maximum, withoutError);
  const warnings = warningsOf(verdict);
  return { values, logLikelihood: maximum.value, parameters, verdict, warnings };
}
