// The block sampler of Omori and Watanabe: between stochastic knots, find the block's posterior mode (Algorithms 1.1
// and 2.1), and propose from the Gaussian about it (Algorithms 1.2 and 2.2).
import type { Random } from '../../../numerics/random.ts';
import { acceptRejectMetropolis, accepts, type Envelope } from './accept.ts';
import { BlockLaw, emptyPoint, type Point } from './block-law.ts';
import {
  BLOCKS,
  CANDIDATES,
  countOf,
  drawBounds,
  type Chain,
  type Dynamics,
  type PathMove,
} from './chain.ts';

const MAX_SCORING_STEPS = 30;
/** The search ends when a further step promises less than this in log density. The proposal's mean takes that step. */
const NEGLIGIBLE_GAIN = 0.05;
const MIN_SHARE = 1e-4;

export class BlockMove implements PathMove, Envelope {
  readonly sticks = true;
  private readonly isLinear: boolean;
  private readonly law: BlockLaw;
  private readonly shift: Float64Array;
  private readonly current: Point;
  private mode: Point;
  private candidate: Point;
  private modeLogDensity = NaN;
  private settling = false;

  constructor(dynamics: Dynamics, periods: number) {
    this.isLinear = dynamics.isLinear;
    this.law = new BlockLaw(dynamics, periods);
    this.shift = new Float64Array(periods);
    this.current = emptyPoint(periods);
    this.mode = emptyPoint(periods);
    this.candidate = emptyPoint(periods);
  }

  update(chain: Chain, returns: Float64Array, random: Random, settling = false): void {
    this.settling = settling;
    const candidates = countOf(chain, CANDIDATES);
    const moves = countOf(chain, BLOCKS);
    const bounds = drawBounds(returns.length, chain.knots, random);
    this.current.logVariance = chain.logVariance;
    this.current.volatility = chain.volatility;
    for (let block = 1; block < bounds.length; block++) {
      const from = bounds[block - 1];
      const to = bounds[block];
      this.law.focus(chain.parameters, returns, from, to);
      this.startBetweenNeighbours(chain, from, to);
      this.findMode();
      const accepted = this.isLinear
        ? acceptRejectMetropolis(this, candidates, moves, random)
        : accepts(this.propose(random) - this.currentExcess(), moves, random);
      for (let t = from; accepted && t < to; t++) {
        chain.logVariance[t] = this.candidate.logVariance[t];
        chain.volatility[t] = this.candidate.volatility[t];
      }
    }
  }

  propose(random: Random): number {
    this.law.gaussian.solve(this.shift, random);
    this.law.follow(this.shift, 1, this.candidate);
    return this.excess(this.candidate);
  }

  currentExcess(): number {
    this.law.findShocks(this.current);
    this.law.shiftOf(this.current, this.shift);
    const excess = this.excess(this.current);
    // The target's upper tail is heavier than the Gaussian's, so a start far out in it would never be left.
    return this.settling ? Math.min(excess, 0) : excess;
  }

  private excess(point: Point): number {
    return this.law.logDensity(point) - this.modeLogDensity - this.law.gaussian.logDensity(this.shift);
  }

  /** The paper starts from the block's own values, which is exact only if the search then converges fully. */
  private startBetweenNeighbours(
    { logVariance: h, volatility, parameters }: Chain,
    from: number,
    to: number,
  ): void {
    const { mode, candidate } = this;
    for (let t = from - 1; t <= to; t += to - from + 1) {
      if (t < 0 || t === h.length) continue;
      mode.logVariance[t] = candidate.logVariance[t] = h[t];
      mode.volatility[t] = candidate.volatility[t] = volatility[t];
    }
    const left = from > 0 ? h[from - 1] : to < h.length ? h[to] : parameters.mu;
    const slope = to < h.length ? (h[to] - left) / (to - from + 1) : 0;
    const growth = Math.exp(slope / 2);
    for (let t = from, level = Math.exp(left / 2); t < to; t++) {
      mode.logVariance[t] = left + slope * (t - from + 1);
      mode.volatility[t] = level *= growth;
    }
  }

  /** The method of scoring. Steps are halved until they gain, since a crash makes them overshoot. */
  private findMode(): void {
    const { law, shift } = this;
    law.findShocks(this.mode);
    this.modeLogDensity = law.logDensity(this.mode);
    for (let step = 0; ; step++) {
      law.expand(this.mode);
      law.gaussian.solve(shift);
      const promised = law.gaussian.logDensity(shift);
      if (step === MAX_SCORING_STEPS || !(promised > NEGLIGIBLE_GAIN)) return;
      for (let share = 1; ; share /= 2) {
        if (share < MIN_SHARE) return;
        law.follow(shift, share, this.candidate);
        const logDensity = law.logDensity(this.candidate);
        if (!(logDensity - this.modeLogDensity > (share * promised) / 4)) continue;
        [this.mode, this.candidate] = [this.candidate, this.mode];
        this.modeLogDensity = logDensity;
        break;
      }
    }
  }
}
