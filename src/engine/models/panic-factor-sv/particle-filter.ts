// The filter of y = B f + D(s) B g + v, whose state is the regime s and the log-variances of the factors f and g.
// A step overwrites the cloud in the kernel's memory, so whoever keeps one must copy it.
import { BulkRandom } from '../../kernels/bulk-random.ts';
import { createPanicHeap, type PanicHeap } from '../../kernels/panic.ts';
import type { Random } from '../../numerics/random.ts';
import { Guide } from './guide.ts';
import type { PanicParameters } from './parameters.ts';
import { Period } from './period.ts';
import {
  batchDoubles,
  createBatch,
  fillEvenly,
  regimeUpdate,
  type Batch,
  type RegimeUpdate,
} from './regime-update.ts';
import type { Shape } from './shape.ts';

/** The law of one period's state given the returns up to it. */
export interface Cloud {
  /** The particles' weights, which sum to one. */
  weights: Float64Array;
  /** The log-variances, indexed by component and then by particle. */
  logVariances: Float64Array[];
  /** The regimes' probabilities: a row of the shape's width for each particle. */
  probabilities: Float32Array;
}

/** Room for the random stream's tables. */
const SPARE_DOUBLES = 512;

/**
 * Brown's Rao-Blackwellised filter (his Algorithm 1): particles for the log-variances, exact probabilities for the
 * regimes. Three changes lower its variance and keep its likelihood unbiased: systematic resampling, antithetic
 * shocks, and a tilt of both ancestors and shocks towards the new returns (Pitt and Shephard 1999).
 */
export class ParticleFilter {
  readonly shape: Shape;
  readonly count: number;
  private readonly heap: PanicHeap;
  private readonly period: Period;
  private readonly update: RegimeUpdate;
  private readonly guide: Guide;
  private readonly bulk: BulkRandom;
  private readonly batch: Batch;
  private readonly weights: Float64Array;
  private readonly logWeights: Float64Array;
  private readonly shocks: Float64Array;
  /** Each particle's expected next log-variances, less their mean over the cloud. */
  private readonly expected: Float64Array[];
  private readonly means: Float64Array;
  private readonly spreads: Float64Array;
  private readonly shockSds: Float64Array;
  private parameters!: PanicParameters;
  private isAtStart = true;
  /** The particle that follows the pinned path. */
  private pinned = 0;

  constructor(shape: Shape, count: number) {
    const { components } = shape;
    const heap = createPanicHeap(
      batchDoubles(shape, count) + batchDoubles(shape, 1) + 3 * count + SPARE_DOUBLES,
    );
    this.shape = shape;
    this.count = count;
    this.heap = heap;
    this.period = new Period(shape);
    this.update = regimeUpdate(heap, shape, this.period, count);
    this.guide = new Guide(shape, createBatch(heap, shape, 1));
    this.bulk = new BulkRandom(heap);
    this.batch = createBatch(heap, shape, count);
    this.weights = heap.allocate(count);
    this.logWeights = heap.allocate(count);
    this.shocks = heap.allocate(count);
    this.expected = Array.from({ length: components }, () => new Float64Array(count));
    this.means = new Float64Array(components);
    this.spreads = new Float64Array(components);
    this.shockSds = new Float64Array(components);
  }

  /** The filtered law of the state. It is valid until the next step. */
  get cloud(): Cloud {
    return { weights: this.weights, logVariances: this.batch.logVariances, probabilities: this.batch.before };
  }

  /** Each particle's parent in the period before. Valid until the next step. */
  get ancestors(): Int32Array {
    return this.batch.ancestors;
  }

  /** Stands before the first period, or where the filter stood when it gave this cloud. */
  start(parameters: PanicParameters, cloud?: Cloud): void {
    const { batch } = this;
    this.parameters = parameters;
    this.period.use(parameters);
    this.isAtStart = !cloud;
    batch.logVariances.forEach((values, k) => (cloud ? values.set(cloud.logVariances[k]) : values.fill(0)));
    if (cloud) {
      this.weights.set(cloud.weights);
      batch.before.set(cloud.probabilities);
    } else {
      this.weights.fill(1 / this.count);
      fillEvenly(this.shape, batch.before);
    }
  }

  /**
   * Takes period `t` of these series, and returns its estimated log density given the past: -Infinity if no particle
   * can explain it. Given a `path`, by component and period, one particle follows it: the conditional filter of
   * Andrieu, Doucet and Holenstein (2010).
   */
  step(values: ArrayLike<number>[], t: number, random: Random, path?: Float64Array[]): number {
    const { batch, period, logWeights, weights, count } = this;
    period.observe(values, t);
    this.update.prepare();
    this.anticipate();
    this.guide.aim(period, this.update, this.means, this.spreads);
    if (path && this.isAtStart) this.pinned = random.integer(count);
    const logFirstStage = this.resample(random, path !== undefined);
    logWeights.fill(0);
    for (let k = 0; k < this.shape.components; k++) this.propagate(k, random, path?.[k][t]);
    this.update.apply(batch, this.parameters.stay[0]);
    [batch.before, batch.after] = [batch.after, batch.before];
    this.isAtStart = false;

    const { evidence } = batch;
    let largest = -Infinity;
    for (let i = 0; i < count; i++) if ((logWeights[i] += evidence[i]) > largest) largest = logWeights[i];
    const total = this.heap.kernel.exponentiate(logWeights.byteOffset, largest, weights.byteOffset, count);
    const scale = 1 / total;
    for (let i = 0; i < count; i++) weights[i] *= scale;
    const logDensity = period.logNoiseDensity + logFirstStage + largest + Math.log(total / count);
    return Number.isFinite(logDensity) ? logDensity : -Infinity;
  }

  private anticipate(): void {
    const { weights, count, isAtStart } = this;
    const { mu, phi, sigma } = this.parameters;
    for (let k = 0; k < mu.length; k++) {
      const current = this.batch.logVariances[k];
      const expected = this.expected[k];
      const persistence = isAtStart ? 0 : phi[k];
      let mean = 0;
      let spread = 0;
      for (let i = 0; i < count; i++) mean += weights[i] * current[i];
      for (let i = 0; i < count; i++) {
        const deviation = (expected[i] = persistence * (current[i] - mean));
        spread += weights[i] * deviation * deviation;
      }
      this.shockSds[k] = isAtStart ? sigma[k] / Math.sqrt(1 - phi[k] ** 2) : sigma[k];
      this.means[k] = mu[k] + persistence * (mean - mu[k]);
      this.spreads[k] = spread + this.shockSds[k] ** 2;
    }
  }

  /** Draws ancestors systematically by their tilted weights, and returns the log of those weights' sum. */
  private resample(random: Random, isPinned: boolean): number {
    const { weights, logWeights: tilted, count } = this;
    const { ancestors } = this.batch;
    let largest = -Infinity;
    tilted.fill(0);
    for (let k = 0; k < this.expected.length; k++) {
      const tilt = this.guide.tilts[k];
      const expected = this.expected[k];
      if (tilt !== 0) for (let i = 0; i < count; i++) tilted[i] += tilt * expected[i];
    }
    for (let i = 0; i < count; i++) if (tilted[i] > largest) largest = tilted[i];
    this.heap.kernel.exponentiate(tilted.byteOffset, largest, tilted.byteOffset, count);
    let total = 0;
    for (let i = 0; i < count; i++) tilted[i] = total += tilted[i] * weights[i];

    const scale = count / total;
    const parent = this.pinned;
    let offset = random.uniform();
    if (isPinned) {
      // Given that the path survives, one point of the comb is uniform on its parent's stretch.
      const from = parent > 0 ? tilted[parent - 1] : 0;
      const point = scale * (from + offset * (tilted[parent] - from));
      this.pinned = Math.min(Math.floor(point), count - 1);
      offset = point - this.pinned;
    }
    // Marks where each parent's children begin and fills the gaps, which takes no unpredictable branch.
    ancestors.fill(0);
    for (let i = 1; i < count; i++) {
      const first = Math.ceil(tilted[i - 1] * scale - offset) | 0;
      if (first >= 0 && first < count) ancestors[first] = i;
    }
    for (let i = 1, latest = ancestors[0]; i < count; i++) {
      const gap = ancestors[i] - latest;
      ancestors[i] = latest += gap & ~(gap >> 31);
    }
    if (isPinned) ancestors[this.pinned] = parent;
    return largest + Math.log(total);
  }

  private propagate(k: number, random: Random, pinnedValue: number | undefined): void {
    const { shocks, logWeights, count, pinned } = this;
    const { ancestors } = this.batch;
    const next = this.batch.logVariances[k];
    const expected = this.expected[k];
    const mean = this.means[k];
    const sd = this.shockSds[k];
    const tilt = this.guide.tilts[k];
    const shift = sd * sd * tilt;
    this.bulk.normals(random, shocks, (count + 1) >> 1);
    if (pinnedValue !== undefined) {
      const shock = (pinnedValue - mean - shift - expected[ancestors[pinned]]) / sd;
      shocks[pinned >> 1] = pinned & 1 ? -shock : shock;
    }
    for (let i = 0; i < count; i++) {
      const deviation = expected[ancestors[i]] + shift + (1 - 2 * (i & 1)) * sd * shocks[i >> 1];
      next[i] = mean + deviation;
      logWeights[i] -= tilt * (deviation - 0.5 * shift);
    }
  }
}

/** A copy that outlives the filter's next step. */
export function copyCloud({ weights, logVariances, probabilities }: Cloud): Cloud {
  return {
    weights: weights.slice(),
    logVariances: logVariances.map((values) => values.slice()),
    probabilities: probabilities.slice(),
  };
}

/** One pass over the series, calling `visit` after each period. Returns the estimated log-likelihood. */
export function runFilter(
  filter: ParticleFilter,
  parameters: PanicParameters,
  values: Float64Array[],
  random: Random,
  { path, visit }: { path?: Float64Array[]; visit?: (t: number) => void } = {},
): number {
  let logLikelihood = 0;
  filter.start(parameters);
  for (let t = 0; t < values[0].length; t++) {
    logLikelihood += filter.step(values, t, random, path);
    if (logLikelihood === -Infinity) break;
    visit?.(t);
  }
  return logLikelihood;
}
