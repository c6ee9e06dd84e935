// Maximum likelihood with a weak pull towards usual values, for models whose likelihood is flat in some direction in a
// short sample. The search takes its curvature from the outer product of the periods' scores (Berndt, Hall, Hall and
// Hausman 1974), which costs nothing beyond the gradient, and so do the standard errors.
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { Bfgs, type Differentiable, type Limits } from '../../../numerics/bfgs.ts';
import { cholesky, inverseOf } from '../../../numerics/cholesky.ts';
import { constrain, logJacobian, unconstrain } from '../../../numerics/interval.ts';
import { diagonal, dot, square } from '../../../numerics/matrices.ts';
import { normalQuantile } from '../../../numerics/special.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import { warningsOf, type ParameterSummary, type Verdict } from '../../../result.ts';
import type { ParameterDefinition } from '../../types.ts';
import { ALL_FIXED, type LikelihoodEstimate, type Values } from './maximum-likelihood.ts';

export interface PenalisedProblem {
  definitions: ParameterDefinition[];
  fixed: Values;
  /** Where the search starts, and what each parameter is pulled towards. */
  usual: Values;
  /** The standard deviation of that pull, on the parameter's unconstrained scale. */
  width(name: string): number;
  /** Each period's log density given the earlier ones. */
  logDensities(values: Values): Float64Array;
}

const DIFFERENCE_STEP = 1e-6;
/** A gain of 0.005 moves no estimate by a tenth of its standard error. */
const LIMITS: Limits = { negligibleGain: 0.01, forgivenGain: 0.2, maxMove: 1, maxIterations: 6 };
/** Each round takes the curvature afresh, since far from the maximum it misleads. */
const MAX_ROUNDS = 25;
/** The data have left a parameter where the pull put it if its standard error is still this share of the width. */
const UNINFORMED_SHARE = 0.8;

function judge(isEmpty: boolean, converged: boolean, uninformed: string[]): Verdict {
  if (isEmpty) return ALL_FIXED;
  if (!converged) {
    const detail =
      'The search stopped while the likelihood was still rising. Check the data, or fix a parameter.';
    return { level: 'bad', headline: 'No maximum found', detail };
  }
  const weak =
    uninformed.length > 0
      ? ` The data say little of ${uninformed.join(', ')}, for which usual values stand in.`
      : '';
  return {
    level: 'good',
    headline: 'Converged',
    detail: `The penalised likelihood has a clear maximum.${weak}`,
  };
}

/** The log-likelihood that it returns is without the penalty. */
export function penalisedLikelihood(problem: PenalisedProblem): LikelihoodEstimate {
  const { definitions, fixed, usual } = problem;
  const free = definitions.filter(({ name }) => !(name in fixed));
  const centre = Float64Array.from(free, (parameter) => unconstrain(parameter, usual[parameter.name]));
  const widths = free.map(({ name }) => problem.width(name));
  const valuesAt = (point: Float64Array): Values => ({
    ...fixed,
    ...Object.fromEntries(free.map((parameter, i) => [parameter.name, constrain(parameter, point[i])])),
  });

  // The point whose gradient was last taken, with each parameter's score in each period.
  let last: { point: Float64Array; terms: Float64Array; scores: Float64Array[] } | undefined;
  const objective: Differentiable = (point) => {
    const terms = point === last?.point ? last.terms : problem.logDensities(valuesAt(point));
    const offsets = point.map((x, i) => (x - centre[i]) / widths[i]);
    return {
      value: sumOf(terms) - dot(offsets, offsets) / 2,
      gradient() {
        const scoreOf = (i: number): Float64Array => {
          const moved = problem.logDensities(valuesAt(point.with(i, point[i] + DIFFERENCE_STEP)));
          for (let t = 0; t < moved.length; t++) moved[t] = (moved[t] - terms[t]) / DIFFERENCE_STEP;
          return moved;
        };
        if (point !== last?.point) last = { point, terms, scores: free.map((_, i) => scoreOf(i)) };
        return Float64Array.from(last.scores, (scores, i) => sumOf(scores) - offsets[i] / widths[i]);
      },
    };
  };
  function covarianceAt(point: Float64Array): Float64Array {
    objective(point).gradient();
    const scores = last?.scores ?? [];
    const information = square(
      free.length,
      (i, j) => dot(scores[i], scores[j]) + (i === j ? widths[i] ** -2 : 0),
    );
    const factor = cholesky(information, free.length);
    return factor ? inverseOf(factor, free.length) : diagonal(widths.map((width) => width ** 2));
  }

  if (!Number.isFinite(objective(centre).value)) {
    throw new InputError(
      `The likelihood of this data is zero or undefined where the search starts. Check the data for errors, and any ${mention('fix')} values.`,
    );
  }
  let point: Float64Array = centre;
  let converged = false;
  for (let round = 0; round < MAX_ROUNDS && !converged; round++) {
    const search = Bfgs.withCovariance(point, covarianceAt(point));
    ({ converged } = search.climb(objective, LIMITS));
    if (search.point === point) break;
    ({ point } = search);
  }

  const covariance = covarianceAt(point);
  const errors = free.map((_, i) => Math.sqrt(covariance[i * free.length + i]));
  const values = valuesAt(point);
  const parameters = definitions.map((parameter): ParameterSummary => {
    const { name } = parameter;
    const i = free.indexOf(parameter);
    if (i < 0) return { name, estimate: values[name], fixed: true };
    const [lower, upper] = [0.025, 0.975].map((p) =>
      constrain(parameter, point[i] + normalQuantile(p) * errors[i]),
    );
    return {
      name,
      estimate: values[name],
      sd: errors[i] * Math.exp(logJacobian(parameter, point[i])),
      lower,
      upper,
    };
  });
  const uninformed = free.filter((_, i) => errors[i] > UNINFORMED_SHARE * widths[i]).map(({ name }) => name);
  const verdict = judge(free.length === 0, converged, uninformed);
  return {
    values,
    logLikelihood: sumOf(last?.terms ?? []),
    parameters,
    verdict,
    warnings: warningsOf(verdict),
  };
}
