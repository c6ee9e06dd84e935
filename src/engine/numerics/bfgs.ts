// The one optimiser: BFGS ascent with a backtracking line search. maximise.ts feeds it gradients by differences.
import { diagonal, dot, times } from './matrices.ts';

export type Differentiable = (point: Float64Array) => { value: number; gradient(): Float64Array };

export interface Limits {
  /** The search stops below this gain in log-likelihood, g, which moves no estimate by over sqrt(2 g) standard errors. */
  negligibleGain: number;
  /** Where no step gains anything, the point counts as a maximum if less than this was promised. */
  forgivenGain: number;
  maxMove: number;
  maxIterations: number;
}

const MAX_HALVINGS = 25;

/** Limits for an objective that knows its own gradient, and so is cheap to follow far. */
export const exactLimits = (negligibleGain = 1e-4): Limits => ({
  negligibleGain,
  forgivenGain: 100 * negligibleGain,
  maxMove: 1,
  maxIterations: 1000,
});

/** A search keeps its point and what it has learnt of the curvature, so that a similar objective takes few steps. */
export class Bfgs {
  point: Float64Array;
  private readonly inverseHessian: Float64Array;

  /** `widths` are first guesses at the standard errors. */
  constructor(start: Float64Array, widths: ArrayLike<number>) {
    this.point = start;
    this.inverseHessian = diagonal(Array.from(widths, (width) => width ** 2));
  }

  /** A search that starts with a guess at the estimates' whole covariance. */
  static withCovariance(start: Float64Array, covariance: Float64Array): Bfgs {
    const search = new Bfgs(start, start);
    search.inverseHessian.set(covariance);
    return search;
  }

  climb(objective: Differentiable, limits = exactLimits()): { value: number; converged: boolean } {
    let best = objective(this.point);
    let slope = best.gradient();
    for (let iteration = 0; iteration < limits.maxIterations; iteration++) {
      const { value } = best;
      const direction = times(this.inverseHessian, slope);
      const promise = dot(direction, slope);
      if (!(promise > limits.negligibleGain)) return { value, converged: Number.isFinite(promise + value) };
      let length = Math.min(1, limits.maxMove / Math.max(...direction.map(Math.abs)));
      for (let halving = 0; ; halving++, length /= 2) {
        if (halving === MAX_HALVINGS) return { value, converged: promise < limits.forgivenGain };
        const point = this.point.map((x, i) => x + length * direction[i]);
        const trial = objective(point);
        if (!(trial.value > value + 1e-4 * length * promise)) continue;
        [this.point, best] = [point, trial];
        break;
      }
      const next = best.gradient();
      this.learn(
        direction.map((move) => move * length),
        slope.map((before, i) => before - next[i]),
      );
      slope = next;
    }
    return { value: best.value, converged: false };
  }

  /** Updates the inverse Hessian after a move `step` that lowered the gradient by `change`. */
  private learn(step: Float64Array, change: Float64Array): void {
    const size = step.length;
    const along = dot(step, change);
    if (!(along > 0)) return;
    const image = times(this.inverseHessian, change);
    const weight = (1 + dot(change, image) / along) / along;
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        this.inverseHessian[i * size + j] +=
          weight * step[i] * step[j] - (image[i] * step[j] + step[i] * image[j]) / along;
  }
}
