import * as layout from '../../kernels/assembly/lib/joint-layout.ts';
import { endsWindow } from '../../mcmc/warmup-schedule.ts';
import type { Random } from '../../numerics/random.ts';
import { drawKnots } from '../shared/joint-sampler/path-tuning.ts';
import { JointSampler, type JointSetup, type JointState } from '../shared/joint-sampler/sampler.ts';
import type { RowEvidence } from './panel.ts';
import type { Dynamics } from './parameters.ts';

interface Shocks {
  values: Float64Array;
  level: number;
}

export interface Turn {
  iteration: number;
  warmup: number;
  effort: number;
}

const MOMENTS = [layout.CENTER, layout.MEAN_PRECISION, layout.LOW_VARIANCE, layout.HIGH_VARIANCE];
const WIDE_CURVATURE_SHARE = 0.6;
/** From the rough log-variance. Beside a wild return the first draw can be absurd, and would spoil other rows. */
const FARTHEST_START = 2;
const NOTHING = new Float64Array(0);

/**
 * The joint sampler for one row of a panel. All rows share one working memory, which stays in the processor's
 * cache, so the path lives in the panel between sweeps.
 */
export class PathSampler extends JointSampler {
  private readonly logVariance: Float64Array;
  /** Copies of the arrays in `MOMENTS`. Absent when the tuning has changed. */
  private moments: Float64Array[] | undefined;

  /** Fills `logVariance` with the first path. Construct all that share memory before any sweeps. */
  constructor(setup: JointSetup, logVariance: Float64Array, random: Random, saved?: JointState) {
    super(setup, random, saved);
    this.logVariance = logVariance;
    const { center } = this.tuning;
    const near = (h: number, t: number): number =>
      Math.min(Math.max(h, center[t] - FARTHEST_START), center[t] + FARTHEST_START);
    logVariance.set(saved ? saved.logVariance : this.path.logVariance.map(near));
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

  /** Puts what warm-up has learned of the path into the shared memory. */
  private loadMoments(): void {
    const { arrays } = this.path.arrays.series;
    const { center, spread } = this.tuning;
    if (!this.moments) {
      this.path.setMoments(center, spread);
      for (let t = 0; t < center.length; t++) {
        arrays[layout.LOW_VARIANCE][t] = Math.exp(center[t] - Math.sqrt(spread[t]));
        arrays[layout.HIGH_VARIANCE][t] = Math.exp(center[t] + Math.sqrt(spread[t]));
      }
      this.moments = MOMENTS.map((array) => arrays[array].slice());
    }
    this.moments.forEach((values, i) => arrays[MOMENTS[i]].set(values));
  }

  /** Below the noise the likelihood is flat, so the posterior's left tail is heavier than the usual proposal's. */
  private proposeWidely(noise: Float64Array): void {
    const { path, current, random } = this;
    path.setNoise(noise, WIDE_CURVATURE_SHARE * random.uniform());
    path.rebuild(current);
    path.updateBlocks(current, drawKnots(this.tuning, random), random, { accepted: 0, proposed: 0 });
  }

  /** Takes `effort` steps. */
  sweep({ residuals, noise }: RowEvidence, { iteration, warmup, effort }: Turn): void {
    const { path, logVariance } = this;
    const isAdapting = iteration < warmup;
    this.loadMoments();
    this.setReturns(residuals);
    path.logVariance.set(logVariance);
    if (effort > 1) this.proposeWidely(noise);
    path.setNoise(noise);
    // Extra steps are numbered so that they end no window of warm-up.
    for (let step = 1; step < effort; step++) this.step(isAdapting ? -1 : iteration, warmup);
    this.step(iteration, warmup);
    logVariance.set(path.logVariance);
    if (isAdapting && endsWindow(iteration, warmup)) this.moments = undefined;
  }

  /** Sets returns without noise, stretched to the level that warm-up saw. Returns that stretch's log Jacobian. */
  private see({ values, level }: Shocks): number {
    const { scratch } = this.path.arrays;
    const stretch = Math.exp(level / 2);
    for (let t = 0; t < scratch.length; t++) scratch[t] = stretch * values[t];
    this.setReturns(scratch);
    return (scratch.length * level) / 2;
  }

  /**
   * For a mu of zero: writes the path that has the same innovations under other shocks. Returns the change in the
   * log density of shocks and path, with the Jacobian. The sampler's own path stays as it is.
   */
  carry(from: Shocks, to: Shocks, out: Float64Array): number {
    const { path, current, logVariance } = this;
    const start = { ...current, mu: from.level };
    this.loadMoments();
    path.setNoise(undefined);
    const shared = path.logVariance;
    for (let t = 0; t < shared.length; t++) shared[t] = logVariance[t] + from.level;
    const before = this.see(from) + path.rebuild(start).logConstant + path.holdInnovations(start);
    const after = this.see(to) + path.tryReturns({ ...current, mu: to.level }, out);
    for (let t = 0; t < out.length; t++) out[t] -= to.level;
    return after - before;
  }

  /** Leaves out arrays of zeros, since a checkpoint holds hundreds of these. */
  override save(): JointState {
    const state = { ...super.save(), logVariance: this.logVariance.slice(), mixing: NOTHING };
    if (state.tuning.count === 0) state.tuning.sums = state.tuning.squares = NOTHING;
    return state;
  }
}
