import * as layout from '../../kernels/assembly/lib/joint-layout.ts';
import { endsWindow } from '../../mcmc/warmup-schedule.ts';
import type { Random } from '../../numerics/random.ts';
import { drawKnots } from '../shared/joint-sampler/path-tuning.ts';
import { JointSampler, type JointSetup, type JointState } from '../shared/joint-sampler/sampler.ts';
import type { RowEvidence } from './panel.ts';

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
/** The first path stays this near the rough log-variance: beside a wild return it can be absurd, and spoil other rows. */
const MAX_START_DISTANCE = 2;
const EMPTY = new Float64Array(0);

/**
 * The joint sampler for one row of a panel. All rows share one working memory, which stays in the processor's
 * cache, so the path lives in the panel between sweeps.
 */
export class PathSampler {
  readonly joint: JointSampler;
  private readonly random: Random;
  private readonly logVariance: Float64Array;
  /** Copies of the arrays in `MOMENTS`. Absent when the tuning has changed. */
  private moments: Float64Array[] | undefined;

  /** Fills `logVariance` with the first path. Construct all that share memory before any sweeps. */
  constructor(setup: JointSetup, logVariance: Float64Array, random: Random, saved?: JointState) {
    const { path, tuning } = (this.joint = new JointSampler(setup, random, saved));
    this.random = random;
    this.logVariance = logVariance;
    const { center } = tuning;
    const near = (h: number, t: number): number =>
      Math.min(Math.max(h, center[t] - MAX_START_DISTANCE), center[t] + MAX_START_DISTANCE);
    logVariance.set(saved ? saved.logVariance : path.logVariance.map(near));
    if (tuning.count === 0) {
      tuning.sums = new Float64Array(logVariance.length);
      tuning.squares = new Float64Array(logVariance.length);
    }
  }

  /** Moves mu and the whole path together. */
  moveLevelTo(mu: number): void {
    const { logVariance } = this;
    const shift = mu - this.joint.current.mu;
    for (let t = 0; t < logVariance.length; t++) logVariance[t] += shift;
    this.joint.current.mu = mu;
  }

  /** Replaces the prior of a free mu. */
  setLevelPrior(logDensity: (mu: number) => number): void {
    this.joint.coordinates.free[0].logPrior = logDensity;
  }

  /** Puts what warm-up has learned of the path into the shared memory. */
  private loadMoments(): void {
    const { arrays } = this.joint.path.arrays.series;
    const { center, spread } = this.joint.tuning;
    if (!this.moments) {
      this.joint.path.setMoments(center, spread);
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
    const { random } = this;
    const { path, current, tuning } = this.joint;
    path.setNoise(noise, WIDE_CURVATURE_SHARE * random.uniform());
    path.rebuild(current);
    path.updateBlocks(current, drawKnots(tuning, random), random, { accepted: 0, proposed: 0 });
  }

  /** Takes `effort` steps given the row's residuals, and writes the new path into the panel. */
  sweep({ residuals, noise }: RowEvidence, { iteration, warmup, effort }: Turn): void {
    const { joint, logVariance } = this;
    const { path } = joint;
    const isAdapting = iteration < warmup;
    this.loadMoments();
    joint.setReturns(residuals);
    path.logVariance.set(logVariance);
    if (effort > 1) this.proposeWidely(noise);
    path.setNoise(noise);
    // Extra steps are numbered so that they end no window of warm-up.
    for (let step = 1; step < effort; step++) joint.step(isAdapting ? -1 : iteration, warmup);
    joint.step(iteration, warmup);
    logVariance.set(path.logVariance);
    if (isAdapting && endsWindow(iteration, warmup)) this.moments = undefined;
  }

  /** Sets returns without noise, stretched to the level that warm-up saw. Returns that stretch's log Jacobian. */
  private setShocks({ values, level }: Shocks): number {
    const { scratch } = this.joint.path.arrays;
    const stretch = Math.exp(level / 2);
    for (let t = 0; t < scratch.length; t++) scratch[t] = stretch * values[t];
    this.joint.setReturns(scratch);
    return (scratch.length * level) / 2;
  }

  /**
   * For a mu of zero: writes the path that has the same innovations under other shocks. Returns the change in the
   * log density of shocks and path, with the Jacobian. The sampler's own path stays as it is.
   */
  carry(from: Shocks, to: Shocks, out: Float64Array): number {
    const { logVariance } = this;
    const { path, current } = this.joint;
    const start = { ...current, mu: from.level };
    this.loadMoments();
    path.setNoise(undefined);
    const shared = path.logVariance;
    for (let t = 0; t < shared.length; t++) shared[t] = logVariance[t] + from.level;
    const before = this.setShocks(from) + path.rebuild(start).logConstant + path.holdInnovations(start);
    const after = this.setShocks(to) + path.tryReturns({ ...current, mu: to.level }, out);
    for (let t = 0; t < out.length; t++) out[t] -= to.level;
    return after - before;
  }

  /** Leaves out arrays of zeros, since a checkpoint holds hundreds of these. */
  save(): JointState {
    const state = { ...this.joint.save(), logVariance: this.logVariance.slice(), mixing: EMPTY };
    if (state.tuning.count === 0) state.tuning.sums = state.tuning.squares = EMPTY;
    return state;
  }
}
