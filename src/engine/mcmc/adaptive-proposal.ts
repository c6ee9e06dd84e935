import { cholesky, multiplyLower, solveLower } from '../numerics/cholesky.ts';
import type { Random } from '../numerics/random.ts';

export interface ProposalState {
  center: Float64Array;
  /** The Cholesky factor of the covariance fitted so far. */
  factor: Float64Array;
  /** The random walk's step, relative to `factor`. */
  logStep: number;
  /** How often to propose from the fitted law instead of walking. */
  independentShare: number;
  /** The warm-up points that the next fit will use, one after another. */
  history: number[];
  /** Independent proposals since the last fit: how many, and their summed acceptance probability. */
  tried: number;
  taken: number;
}

const DEGREES_OF_FREEDOM = 5;
const WALK_ACCEPTANCE = 0.3;
const STEP_LEARNING_RATE = 0.15;
/** Points needed in each dimension to trust a covariance for a walk, and for independent proposals. */
const POINTS_FOR_WALK = 8;
const POINTS_FOR_INDEPENDENCE = 25;
// Some steps always walk, because an independent proposal can stick in a tail.
const MIN_INDEPENDENT_SHARE = 0.5;
const MAX_INDEPENDENT_SHARE = 0.9;
const SHARE_PER_ACCEPTANCE = 1.5;

/**
 * Metropolis-Hastings proposals for a few unconstrained parameters: a random walk at first, then mostly a
 * multivariate t fitted to the warm-up points. Each kind is a valid kernel alone, and the choice ignores the point.
 */
export class AdaptiveProposal {
  readonly state: ProposalState;
  private readonly size: number;
  private readonly scratch: Float64Array;
  private wasIndependent = false;

  constructor(state: ProposalState) {
    this.state = state;
    this.size = state.center.length;
    this.scratch = new Float64Array(this.size);
  }

  /** A random walk with about these standard deviations. */
  static initialState(deviations: number[]): ProposalState {
    const size = deviations.length;
    const factor = new Float64Array(size * size);
    deviations.forEach((deviation, i) => (factor[i * size + i] = deviation));
    const center = new Float64Array(size);
    return { center, factor, logStep: 0, independentShare: 0, history: [], tried: 0, taken: 0 };
  }

  /** Writes a proposal into `trial`, and returns log q(point | trial) - log q(trial | point). */
  propose(point: Float64Array, trial: Float64Array, random: Random): number {
    const { center, factor, logStep, independentShare } = this.state;
    this.wasIndependent = random.uniform() < independentShare;
    const origin = this.wasIndependent ? center : point;
    const step = this.wasIndependent
      ? Math.sqrt(DEGREES_OF_FREEDOM / random.chiSquare(DEGREES_OF_FREEDOM))
      : Math.exp(logStep);
    for (let i = 0; i < this.size; i++) trial[i] = step * random.normal();
    multiplyLower(factor, trial);
    for (let i = 0; i < this.size; i++) trial[i] += origin[i];
    return this.wasIndependent ? this.logFitted(point) - this.logFitted(trial) : 0;
  }

  private logFitted(point: Float64Array): number {
    const { scratch, size, state } = this;
    for (let i = 0; i < size; i++) scratch[i] = point[i] - state.center[i];
    solveLower(state.factor, scratch);
    let distance = 0;
    for (let i = 0; i < size; i++) distance += scratch[i] ** 2;
    return -0.5 * (DEGREES_OF_FREEDOM + size) * Math.log1p(distance / DEGREES_OF_FREEDOM);
  }

  /** In warm-up only: takes note of the last proposal's log acceptance ratio, and of where the chain now is. */
  learn(logRatio: number, point: Float64Array): void {
    const { state } = this;
    const probability = Math.exp(Math.min(logRatio, 0)) || 0;
    if (this.wasIndependent) {
      state.tried++;
      state.taken += probability;
    } else {
      state.logStep += STEP_LEARNING_RATE * (probability - WALK_ACCEPTANCE);
    }
    state.history.push(...point);
  }

  /** At the end of a warm-up window: forgets the oldest third of the points and fits the rest. */
  refit(): void {
    const { size, state } = this;
    state.history.splice(0, size * Math.floor(state.history.length / size / 3));
    const count = state.history.length / size;
    if (!(count >= POINTS_FOR_WALK * size)) return;
    const { center, covariance } = this.moments(count);
    const factor = cholesky(covariance, size);
    if (!factor) return;
    state.center = center;
    state.factor = factor;
    // The best step for a normal target (Gelman, Roberts and Gilks 1996).
    state.logStep = Math.log(2.38 / Math.sqrt(size));
    if (count >= POINTS_FOR_INDEPENDENCE * size) {
      const earned = state.tried > 0 ? (SHARE_PER_ACCEPTANCE * state.taken) / state.tried : 0;
      state.independentShare = Math.min(Math.max(earned, MIN_INDEPENDENT_SHARE), MAX_INDEPENDENT_SHARE);
    }
    state.tried = state.taken = 0;
  }

  /** In warm-up only: takes a law that was fitted by other means. */
  adopt({ center, factor }: Pick<ProposalState, 'center' | 'factor'>): void {
    const logStep = Math.log(2.38 / Math.sqrt(this.size));
    Object.assign(this.state, { center, factor, logStep, independentShare: MIN_INDEPENDENT_SHARE });
  }

  /** Shrunk a little towards the walk's own variances, so that a stuck window cannot collapse the proposal. */
  private moments(count: number): { center: Float64Array; covariance: Float64Array } {
    const { size, state } = this;
    const center = new Float64Array(size);
    state.history.forEach((value, index) => (center[index % size] += value / count));
    const covariance = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let start = 0; start < count * size; start += size) {
          sum += (state.history[start + i] - center[i]) * (state.history[start + j] - center[j]);
        }
        covariance[i * size + j] = sum / count;
      }
      covariance[i * size + i] += (Math.exp(state.logStep) * state.factor[i * size + i]) ** 2 / count;
    }
    return { center, covariance };
  }
}
