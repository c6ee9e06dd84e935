import { createPanicHeap } from '../../../kernels/panic.ts';
import { drawIndex } from '../../../mcmc/pseudo-marginal.ts';
import type { Random } from '../../../numerics/random.ts';
import type { Period } from '../period.ts';
import { batchDoubles, createBatch, regimeUpdate, type Batch, type RegimeUpdate } from '../regime-update.ts';
import { moveProbability, type Shape } from '../shape.ts';

const RESCALE_BELOW = 1e-100;

/** The regimes given the log-variances, with the factors integrated out: a hidden Markov model. */
export class RegimePath {
  private readonly shape: Shape;
  private readonly period: Period;
  private readonly values: Float64Array[];
  private readonly update: RegimeUpdate;
  private readonly single: Batch;
  /** For each period and regime, proportional to the density of the returns. */
  private readonly densities: Float32Array;
  private readonly filtered: Float64Array;
  private readonly row: Float64Array;

  constructor(shape: Shape, period: Period, values: Float64Array[]) {
    const heap = createPanicHeap(batchDoubles(shape, 1));
    this.shape = shape;
    this.period = period;
    this.values = values;
    this.update = regimeUpdate(heap, shape, period, 1);
    this.single = createBatch(heap, shape, 1);
    this.densities = new Float32Array(values[0].length * shape.width);
    this.filtered = new Float64Array(values[0].length * shape.regimes.length);
    this.row = new Float64Array(shape.regimes.length);
  }

  /** Tabulates each regime's density in each period, at these paths and the parameters that `period` holds. */
  tabulate(paths: Float64Array[]): void {
    const { single, values } = this;
    for (let t = 0; t < values[0].length; t++) {
      this.period.observe(values, t);
      this.update.prepare();
      for (let k = 0; k < paths.length; k++) single.logVariances[k][0] = paths[k][t];
      this.update.apply(single, 1);
      this.densities.set(single.after, t * this.shape.width);
    }
  }

  /** The forward pass. Up to a constant, it returns the log-likelihood of `stay` with the regimes summed out. */
  filter(stay: number): number {
    const { densities, filtered, row } = this;
    const { width } = this.shape;
    const count = row.length;
    const move = moveProbability(this.shape, stay);
    let logLikelihood = 0;
    let product = 1;
    let total = count;
    row.fill(1);
    for (let t = 0; t * count < filtered.length; t++) {
      const keep = (stay - move) / total;
      total = 0;
      for (let s = 0; s < count; s++) {
        total += filtered[t * count + s] = row[s] = densities[t * width + s] * (move + keep * row[s]);
      }
      if ((product *= total) < RESCALE_BELOW) {
        logLikelihood += Math.log(product);
        product = 1;
      }
    }
    return logLikelihood + Math.log(product);
  }

  /** Filters forwards and samples backwards. */
  draw(stay: number, random: Random, regimes: Int32Array): void {
    const { filtered, row } = this;
    const count = row.length;
    const move = moveProbability(this.shape, stay);
    this.filter(stay);
    for (let t = regimes.length - 1; t >= 0; t--) {
      for (let s = 0; s < count; s++) row[s] = filtered[t * count + s];
      if (t + 1 < regimes.length) row[regimes[t + 1]] *= stay / move;
      regimes[t] = drawIndex(row, random);
    }
  }
}
