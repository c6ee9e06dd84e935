// Weighted particles. Each is a row: its parameters, its path's first and latest log-variance, and the sums of
// products of (1, h[t-1], the regressors of t-1, h[t]), which hold all else that its path says of the parameters.
import type { Random } from '../../../numerics/random.ts';
import { addedVariance, widening, type RegressorSpread } from '../covariates/first-state.ts';

export const MU = 0;
export const PHI = 1;
export const SIGMA = 2;
export const EXOG = 3;

export interface CloudState {
  rows: Float64Array;
  /** The particles' weights, which sum to one. */
  weights: Float64Array;
  /** The draw, at the start or the last refresh, that each particle descends from. Relatives lie together. */
  families: Int32Array;
}

export class Cloud {
  readonly count: number;
  /** The parameters in a row, which are as many as the terms whose products are summed. */
  readonly size: number;
  /** The offsets within a row of the first log-variance, the latest one and the sums, and then the row's length. */
  readonly first: number;
  readonly latest: number;
  readonly sums: number;
  readonly width: number;
  readonly state: CloudState;
  private spare: Float64Array;
  private readonly terms: Float64Array;

  constructor(count: number, size: number, saved?: CloudState) {
    this.count = count;
    this.size = size;
    this.first = size;
    this.latest = size + 1;
    this.sums = size + 2;
    this.width = this.sums + size * size;
    this.spare = new Float64Array(count * this.width);
    this.terms = new Float64Array(size).fill(1);
    this.state = saved ?? {
      rows: new Float64Array(count * this.width),
      weights: new Float64Array(count).fill(1 / count),
      families: Int32Array.from({ length: count }, (_, i) => i),
    };
  }

  /** The variance of a row's first log-variance, over the stationary one. */
  firstWidening(row: number, spread: RegressorSpread): number {
    const { rows } = this.state;
    const phi = rows[row + PHI];
    return widening(phi, rows[row + SIGMA], addedVariance(spread, phi, rows, row + EXOG));
  }

  /** Starts a new path in the row at this offset. */
  begin(row: number, logVariance: number): void {
    const { rows } = this.state;
    rows[row + this.first] = rows[row + this.latest] = logVariance;
    rows.fill(0, row + this.sums, row + this.width);
  }

  /** Adds a period to a row's path. The regressors are those of the period before. */
  extend(row: number, regressors: number[], logVariance: number): void {
    const { terms, size } = this;
    const { rows } = this.state;
    terms[1] = rows[row + this.latest];
    for (let k = 0; k < regressors.length; k++) terms[2 + k] = regressors[k];
    terms[size - 1] = rows[row + this.latest] = logVariance;
    for (let i = 0, at = row + this.sums; i < size; i++) {
      for (let j = 0; j < size; j++) rows[at++] += terms[i] * terms[j];
    }
  }

  /** Multiplies each weight by exp of its entry, and returns the log of their sum before it is made one again. */
  reweigh(logFactors: Float64Array): number {
    const { weights } = this.state;
    let top = -Infinity;
    for (let i = 0; i < this.count; i++) if (weights[i] > 0 && logFactors[i] > top) top = logFactors[i];
    let sum = 0;
    for (let i = 0; i < this.count; i++)
      sum += weights[i] =
        weights[i] > 0 && logFactors[i] <= top ? weights[i] * Math.exp(logFactors[i] - top) : 0;
    for (let i = 0; i < this.count; i++) weights[i] /= sum;
    return top + Math.log(sum);
  }

  effectiveSize(): number {
    const { weights } = this.state;
    let squares = 0;
    for (let i = 0; i < this.count; i++) squares += weights[i] * weights[i];
    return 1 / squares;
  }

  /** The effective size with each family counted as one. Relatives share most of a path, and so their parameters. */
  effectiveFamilies(): number {
    const { weights, families } = this.state;
    let squares = 0;
    let share = 0;
    for (let i = 0; i < this.count; i++) {
      share += weights[i];
      if (i + 1 < this.count && families[i + 1] === families[i]) continue;
      squares += share * share;
      share = 0;
    }
    return 1 / squares;
  }

  /** Systematic sampling: the particles, in order, at evenly spaced points of the weights' running sum. */
  choose(wanted: number, offset: number): Int32Array {
    const { weights } = this.state;
    const chosen = new Int32Array(wanted);
    for (let k = 0, i = 0, total = weights[0]; k < wanted; k++) {
      while (total < (k + offset) / wanted && i < this.count - 1) total += weights[++i];
      chosen[k] = i;
    }
    return chosen;
  }

  /** Returns each new particle's parent. */
  resample(random: Random): Int32Array {
    const { state, spare, width } = this;
    const { rows, families } = state;
    const parents = this.choose(this.count, random.uniform());
    for (let i = 0; i < this.count; i++) {
      for (let k = 0, from = parents[i] * width; k < width; k++) spare[i * width + k] = rows[from + k];
    }
    [state.rows, this.spare] = [spare, rows];
    state.families = parents.map((parent) => families[parent]);
    state.weights.fill(1 / this.count);
    return parents;
  }
}
