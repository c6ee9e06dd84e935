import { cholesky, multiplyLower } from '../../numerics/cholesky.ts';
import type { Random } from '../../numerics/random.ts';

export interface WalkState {
  /** The Cholesky factor of a step's covariance. */
  factor: Float64Array;
  /** How many steps the walk has learnt from. */
  count: number;
}

const TARGET_ACCEPTANCE = 0.25;
const DECAY = 2 / 3;

export function initialWalk(deviations: number[]): WalkState {
  const factor = new Float64Array(deviations.length ** 2);
  deviations.forEach((deviation, i) => (factor[i * deviations.length + i] = deviation));
  return { factor, count: 0 };
}

/** The normal random walk of robust adaptive Metropolis (Vihola 2012). It changes its state in place. */
export class RobustWalk {
  readonly state: WalkState;
  private readonly step: Float64Array;
  private squaredLength = 0;

  constructor(state: WalkState) {
    this.state = state;
    this.step = new Float64Array(Math.sqrt(state.factor.length));
  }

  propose(point: Float64Array, random: Random): Float64Array {
    const { step } = this;
    for (let i = 0; i < step.length; i++) step[i] = random.normal();
    this.squaredLength = step.reduce((sum, value) => sum + value * value, 0);
    multiplyLower(this.state.factor, step);
    return point.map((value, i) => value + step[i]);
  }

  /** In warm-up only: stretches the walk along its last step if that was likely to be taken, or else shrinks it. */
  learn(logRatio: number): void {
    const { state, step } = this;
    const { factor } = state;
    const size = step.length;
    const rate = Math.min(size * (++state.count) ** -DECAY, 1);
    const probability = Math.exp(Math.min(logRatio, 0)) || 0;
    const weight = (rate * (probability - TARGET_ACCEPTANCE)) / this.squaredLength;
    const covariance = factor.map((_, cell) => {
      const [i, j] = [Math.floor(cell / size), cell % size];
      let sum = weight * step[i] * step[j];
      for (let k = 0; k < size; k++) sum += factor[i * size + k] * factor[j * size + k];
      return sum;
    });
    state.factor = cholesky(covariance, size) ?? factor;
  }
}
