// Only changes in volatility tell one rotation of the factors from another, and a single shear cannot follow that
// ridge. A rotation keeps the fit to the returns, and its Jacobian is 1.
import { sliceStep } from '../../mcmc/slice.ts';
import type { Random } from '../../numerics/random.ts';
import { mean } from '../../numerics/statistics.ts';
import type { MoveCount } from '../types.ts';
import type { LoadingPrior } from './loading-prior.ts';
import type { Panel } from './panel.ts';
import type { FactorMove } from './variance-moves.ts';

export interface RotationState {
  /** The log of the usual angle that each pair is carried through. */
  logSteps: number[];
  count: MoveCount;
}

type Pair = [number, number];
/** The new factors are a f[j] + b f[k] and c f[j] + d f[k]. */
type Turn = [a: number, b: number, c: number, d: number];

/** A slice's width for the angle between two factors, in radians. */
const SLICE_WIDTH = 0.5;
const FIRST_STEP = 0.05;
const MAX_STEP = 0.8;
/** Steps of nearly one size, refused this often, mix best (Yang and Rodríguez 2013). */
const STEP_JITTER = 0.3;
const TARGET_ACCEPTANCE = 0.3;
const LEARNING_RATE = 0.1;
/** Of the auxiliary guess at the log ratio of two factors' sizes. */
const RATIO_DEVIATION = 0.05;

/** A rotation of two factors measured in their usual sizes, which have this ratio. */
function turnBy(angle: number, logRatio: number): Turn {
  const [cos, sin, ratio] = [Math.cos(angle), Math.sin(angle), Math.exp(logRatio)];
  return [cos, sin * ratio, -sin / ratio, cos];
}

const logSizeRatio = ([first, second]: Float64Array[]): number => (mean(first) - mean(second)) / 2;

export class Rotations {
  readonly state: RotationState;
  private readonly panel: Panel;
  private readonly priors: LoadingPrior[];
  /** Those whose fixed loadings are all zero, and of the same series. */
  private readonly pairs: Pair[];
  private readonly trialFactors: Float64Array[];
  private readonly trialPaths: Float64Array[];

  constructor(panel: Panel, priors: LoadingPrior[], saved?: RotationState) {
    this.panel = panel;
    this.priors = priors;
    this.pairs = priors
      .flatMap((_, k) => priors.slice(0, k).map((_, j): Pair => [j, k]))
      .filter(
        ([j, k]) => priors[j].isScalable && priors[j].fixed.every((value, i) => value === priors[k].fixed[i]),
      );
    this.state = structuredClone(saved) ?? {
      logSteps: this.pairs.map(() => Math.log(FIRST_STEP)),
      count: { accepted: 0, proposed: 0 },
    };
    const twoArrays = (): Float64Array[] => [0, 1].map(() => new Float64Array(panel.factors[0].length));
    this.trialFactors = twoArrays();
    this.trialPaths = twoArrays();
  }

  private pathsOf(pair: Pair): Float64Array[] {
    return pair.map((factor) => this.panel.logVariances[this.panel.assets + factor]);
  }

  /** The loadings that go with the turned factors. */
  private columns([j, k]: Pair, [a, b, c, d]: Turn): number[][] {
    const { loadings } = this.panel;
    return [loadings.map((row) => d * row[j] - c * row[k]), loadings.map((row) => a * row[k] - b * row[j])];
  }

  private logPrior([j, k]: Pair, columns: number[][]): number {
    return this.priors[j].logDensity(columns[0]) + this.priors[k].logDensity(columns[1]);
  }

  private turnFactors([j, k]: Pair, [a, b, c, d]: Turn): void {
    const { factors } = this.panel;
    const [first, second] = this.trialFactors;
    for (let t = 0; t < first.length; t++) {
      first[t] = a * factors[j][t] + b * factors[k][t];
      second[t] = c * factors[j][t] + d * factors[k][t];
    }
  }

  private keep(pair: Pair, columns: number[][]): void {
    pair.forEach((factor, side) => {
      this.panel.factors[factor].set(this.trialFactors[side]);
      this.panel.loadings.forEach((row, i) => (row[factor] = columns[side][i]));
    });
  }

  /** Draws each pair's angle given the log-variances. */
  drawAngles(random: Random): void {
    const { panel } = this;
    for (const pair of this.pairs) {
      const [j, k] = pair;
      const logRatio = logSizeRatio(this.pathsOf(pair));
      const [first, second] = pair.map((own) => {
        const row = panel.assets + own;
        const [jj, jk, kk] = [panel.product(row, j, j), panel.product(row, j, k), panel.product(row, k, k)];
        return (a: number, b: number): number => a * a * jj + 2 * a * b * jk + b * b * kk;
      });
      const logDensity = (angle: number): number => {
        const turn = turnBy(angle, logRatio);
        const squares = first(turn[0], turn[1]) + second(turn[2], turn[3]);
        return this.logPrior(pair, this.columns(pair, turn)) - squares / 2;
      };
      const turn = turnBy(sliceStep(logDensity, 0, SLICE_WIDTH, random), logRatio);
      this.turnFactors(pair, turn);
      this.keep(pair, this.columns(pair, turn));
    }
  }

  /** The log-variances pin the angle down, so a few pairs also turn with their paths carried along. */
  carryPaths(moves: FactorMove[], random: Random, isAdapting: boolean): void {
    const { pairs, state } = this;
    for (let tries = 0; tries < moves.length && pairs.length > 0; tries++) {
      const index = random.integer(pairs.length);
      const angle =
        Math.exp(state.logSteps[index]) * ((random.uniform() < 0.5 ? -1 : 1) + STEP_JITTER * random.normal());
      const accepted = Number(this.carry(pairs[index], angle, moves, random));
      if (isAdapting) {
        const logStep = state.logSteps[index] + LEARNING_RATE * (accepted - TARGET_ACCEPTANCE);
        state.logSteps[index] = Math.min(logStep, Math.log(MAX_STEP));
      } else {
        state.count.proposed++;
        state.count.accepted += accepted;
      }
    }
  }

  /** The move changes the ratio of sizes, so it turns by a noisy guess at it that the way back can share. */
  private carry(pair: Pair, angle: number, moves: FactorMove[], random: Random): boolean {
    const { panel, trialFactors, trialPaths } = this;
    const paths = this.pathsOf(pair);
    const guess = logSizeRatio(paths) + RATIO_DEVIATION * random.normal();
    const logGuess = (given: Float64Array[]): number =>
      -0.5 * ((guess - logSizeRatio(given)) / RATIO_DEVIATION) ** 2;
    const turn = turnBy(angle, guess);
    const columns = this.columns(pair, turn);
    this.turnFactors(pair, turn);
    let logRatio = this.logPrior(pair, columns) - this.logPrior(pair, this.columns(pair, [1, 0, 0, 1]));
    pair.forEach((factor, side) => {
      logRatio += moves[factor].carry(trialFactors[side], columns[side], trialPaths[side]);
    });
    logRatio += logGuess(trialPaths) - logGuess(paths);
    if (!(Math.log(random.uniform()) < logRatio)) return false;
    this.keep(pair, columns);
    pair.forEach((factor, side) => {
      paths[side].set(trialPaths[side]);
      panel.weigh(panel.assets + factor);
    });
    return true;
  }
}
