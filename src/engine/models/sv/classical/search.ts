// The search and the standard errors that the estimators share. Both work on unconstrained scales.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { constrain, contains, logJacobian, unconstrain, type Interval } from '../../../numerics/interval.ts';
import { tCriticalValue } from '../../../numerics/long-run-covariance.ts';
import { maximise, type Maximum, type Objective } from '../../../numerics/maximise.ts';
import { normalQuantile } from '../../../numerics/special.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { ParameterSummary } from '../../../result.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';

/** Estimates stay within these ranges so that the grid filter can forecast from them. */
export const RANGES = {
  mu: {},
  phi: { lower: -0.999, upper: 0.99999 },
  sigma: { lower: 1e-6, upper: 10 },
} satisfies Record<string, Interval>;
type Name = keyof typeof RANGES;
const NAMES = Object.keys(RANGES) as Name[];

/** A bounded parameter with less information on its unconstrained scale is at its bound, or not identified. */
const MIN_INFORMATION = 0.2;

const TIE = 1e-3;

export interface Uncertainty {
  /** Minus the criterion's Hessian. */
  information: number[][];
  /** The covariance of the criterion's gradient. It defaults to the information. */
  scoreCovariance?: number[][];
  /** The degrees of freedom of t intervals. Without them, intervals are normal. */
  degrees?: number;
}

/** The inverse of a matrix, or undefined unless it is positive definite. */
export function inverseOf(rows: number[][]): Matrix | undefined {
  if (rows.length === 0 || !rows.flat().every(Number.isFinite)) return undefined;
  const matrix = new Matrix(rows);
  const factor = new CholeskyDecomposition(matrix.add(matrix.transpose()).div(2));
  return factor.isPositiveDefinite() ? factor.solve(Matrix.eye(rows.length)) : undefined;
}

/** Persistent, fleeting and alternating volatility: a criterion can have a maximum near each. */
export function usualStarts(returns: Float64Array): Values[] {
  const mu = mean(roughLogVariance(returns));
  return [
    { mu, phi: 0.96, sigma: 0.2 },
    { mu, phi: 0.3, sigma: 0.6 },
    { mu, phi: -0.8, sigma: 0.4 },
  ];
}

export class Search {
  readonly free: Name[];
  private readonly fixed: Values;

  constructor(fixed: Values) {
    this.fixed = fixed;
    this.free = NAMES.filter((name) => !(name in fixed));
  }

  valuesAt(point: Float64Array): Values {
    const values = { ...this.fixed };
    this.free.forEach((name, i) => (values[name] = constrain(RANGES[name], point[i])));
    return values;
  }

  pointOf(values: Values): Float64Array {
    return Float64Array.from(this.free, (name) => unconstrain(RANGES[name], values[name]));
  }

  objective(criterion: (values: Values) => number): Objective {
    return (point) => {
      const values = this.valuesAt(point);
      const value = this.free.every((name) => contains(RANGES[name], values[name])) ? criterion(values) : NaN;
      return Number.isFinite(value) ? value : -Infinity;
    };
  }

  /** The highest maximum that is reached from these starts, or the first of equals. */
  maximise(objective: Objective, starts: Values[]): Maximum {
    const maxima = starts
      .map((start) => this.pointOf(start))
      .filter((point) => Number.isFinite(objective(point)))
      .map((point) => maximise(objective, point));
    const highest = Math.max(...maxima.map(({ value }) => value));
    const best = maxima.find(({ value }) => value > highest - TIE);
    if (best) return best;
    throw new InputError(
      `The fixed values are too far from these returns to estimate the rest. Check ${mention('fix')}.`,
    );
  }

  /** A parameter that is not pinned down gets no standard error, and the others' take it as known. */
  summarise(point: Float64Array, uncertainty?: Uncertainty): ParameterSummary[] {
    const values = this.valuesAt(point);
    const errors = uncertainty ? this.standardErrors(uncertainty) : [];
    const reach = uncertainty?.degrees ? tCriticalValue(0.05, uncertainty.degrees) : normalQuantile(0.975);
    return NAMES.map((name) => {
      const summary = { name, estimate: values[name] };
      const i = this.free.indexOf(name);
      const error = errors[i];
      if (i < 0) return { ...summary, fixed: true };
      if (error === undefined) return summary;
      const [lower, upper] = [-1, 1].map((side) => constrain(RANGES[name], point[i] + side * reach * error));
      return { ...summary, sd: error * Math.exp(logJacobian(RANGES[name], point[i])), lower, upper };
    });
  }

  private standardErrors({
    information,
    scoreCovariance = information,
  }: Uncertainty): (number | undefined)[] {
    const minInformation = this.free.map((name) => (name === 'mu' ? 0 : MIN_INFORMATION));
    const kept = [...this.free.keys()].filter((i) => information[i][i] > minInformation[i]);
    const part = (rows: number[][]): number[][] => kept.map((i) => kept.map((j) => rows[i][j]));
    const bread = inverseOf(part(information));
    const variances =
      bread
        ?.mmul(new Matrix(part(scoreCovariance)))
        .mmul(bread)
        .diag() ?? [];
    return this.free.map((_, i) => {
      const variance = variances[kept.indexOf(i)];
      return variance > 0 && 1 / variance > minInformation[i] ? Math.sqrt(variance) : undefined;
    });
  }
}
