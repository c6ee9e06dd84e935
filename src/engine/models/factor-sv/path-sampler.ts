import type { Random } from '../../numerics/random.ts';
import { JointSampler, type JointSetup, type JointState } from '../sv/joint/sampler.ts';
import type { RowEvidence } from './panel.ts';
import type { Dynamics } from './parameters.ts';

const NOTHING = new Float64Array(0);

/**
 * The joint sampler for one row of a panel. All rows share one working memory, which stays in the processor's
 * cache, so the path lives in the panel between sweeps.
 */
export class PathSampler extends JointSampler {
  private readonly logVariance: Float64Array;

  /** Fills `logVariance` with the first path. Construct all that share memory before any sweeps. */
  constructor(setup: JointSetup, logVariance: Float64Array, random: Random, saved?: JointState) {
    super(setup, random, saved);
    this.logVariance = logVariance;
    logVariance.set(this.path.logVariance);
    if (this.tuning.count === 0) {
      this.tuning.sums = new Float64Array(logVariance.length);
      this.tuning.squares = new Float64Array(logVariance.length);
    }
  }

  get dynamics(): Dynamics {
    return this.current;
  }

  /** Moves mu and the whole path together. */
  moveLevelTo(mu: number): void {
    const { logVariance } = this;
    const shift = mu - this.current.mu;
    for (let t = 0; t < logVariance.length; t++) logVariance[t] += shift;
    this.current.mu = mu;
  }

  /** Replaces the prior of a free mu. */
  setLevelPrior(logDensity: (mu: number) => number): void {
    this.coordinates.free[0].logPrior = logDensity;
  }

  sweep({ residuals, noise }: RowEvidence, iteration: number, warmup: number): void {
    const { path, tuning, logVariance } = this;
    this.setReturns(residuals);
    path.setNoise(noise, tuning.center, tuning.spread);
    path.logVariance.set(logVariance);
    this.step(iteration, warmup);
    logVariance.set(path.logVariance);
  }

  /** Leaves out arrays of zeros, since a checkpoint holds hundreds of these. */
  override save(): JointState {
    const state = { ...super.save(), logVariance: this.logVariance.slice(), mixing: NOTHING };
    if (state.tuning.count === 0) state.tuning.sums = state.tuning.squares = NOTHING;
    return state;
  }
}
