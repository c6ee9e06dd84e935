import {
  checkBand,
  checkRange,
  discretise,
  spanBetween,
  trim,
  type Axis,
  type Span,
} from '../../filters/grid/axis.ts';
import type { Grid, GridState, Row } from '../../filters/grid/grid.ts';
import { gridMemory, moveCost } from '../../filters/grid/memory.ts';
import { returnObservation } from '../../filters/grid/observations.ts';
import { normal } from '../../laws/normal/law.ts';
import { svErrors } from '../../laws/sv-errors.ts';
import { sumOf } from '../../numerics/statistics.ts';
import type { SvParameters } from '../shared/sv-parameters.ts';
import { FIRST_SD, shockScale } from './dynamics.ts';

interface Window extends GridState {
  first: number;
}

/** Where each cell of a window leads, and with what deviation, both in cells. */
interface Moves {
  centres: Float64Array;
  sds: Float64Array;
  target: Span;
}

/** A band here costs about this many of the kernel's, in the search's count of work. */
const RELATIVE_COST = 2;

/** Like `LineGrid`, but each cell moves with a deviation of its own, which the kernel's bands cannot. */
export class StateDependentGrid implements Grid<number, Window> {
  private readonly parameters: SvParameters;
  private readonly axis: Axis;
  private readonly depth: number;
  /** How many deviations a band reaches to each side. */
  private readonly reach: number;
  private readonly observation = returnObservation(svErrors(normal, {}));
  private law: Window = { first: 0, weights: new Float64Array() };

  constructor(parameters: SvParameters, axis: Axis, depth: number) {
    this.parameters = parameters;
    this.axis = axis;
    this.depth = depth;
    this.reach = Math.sqrt(2 * depth);
  }

  start(): void {
    this.law = discretise(this.axis, { mean: this.parameters.mu, sd: FIRST_SD }, this.depth);
  }

  save(): Window {
    return { first: this.law.first, weights: this.law.weights.slice() };
  }

  load({ first, weights }: Window): void {
    this.law = { first, weights: weights.slice() };
  }

  rows({ first, weights }: Window): Row[] {
    const { origin, spacing } = this.axis;
    return [{ start: origin + first * spacing, spacing, weights }];
  }

  observe(value: number): number {
    const logDensity = this.weigh(this.law, value);
    this.trim();
    return logDensity;
  }

  advance(value: number): void {
    const { weights } = this.law;
    const moves = this.movesFrom(this.law, value);
    const { first, count } = moves.target;
    const moved = new Float64Array(count);
    for (let i = 0; i < weights.length; i++) this.alongBand(moves, i, moved, first, weights[i]);
    this.law = { first, weights: moved };
    if (this.axis.size) this.confine(this.axis.size);
    this.trim();
  }

  retreat(filtered: Window, value: number, nextValue: number, later: Window): Window {
    this.load(later);
    this.weigh(this.law, nextValue);
    const moves = this.movesFrom(filtered, value);
    const weights = filtered.weights.map((_, i) =>
      this.alongBand(moves, i, this.law.weights, later.first, 0),
    );
    return { first: filtered.first, weights };
  }

  private weigh({ first, weights }: Window, value: number): number {
    const { kernel, logDensities, weights: cells } = gridMemory();
    const { origin, spacing } = this.axis;
    const top = this.observation(
      value,
      origin + first * spacing,
      spacing,
      weights.length,
      logDensities.pointer,
    );
    cells.values.set(weights);
    const logDensity = kernel.weigh(cells.pointer, weights.length, logDensities.pointer, top);
    weights.set(cells.values.subarray(0, weights.length));
    return logDensity;
  }

  /** Given z, the next state has mean mu + phi (h - mu) + s rho z and deviation s sqrt(1 - rho^2), for s = sigma scale. */
  private movesFrom({ first, weights }: Window, value: number): Moves {
    const { mu, phi, sigma } = this.parameters;
    const { origin, spacing } = this.axis;
    const rho = Number.isNaN(value) ? 0 : this.parameters.rho;
    const push = rho === 0 ? 0 : rho * value * Math.exp(-mu / 2);
    const spread = Math.sqrt(1 - rho * rho);
    const centres = new Float64Array(weights.length);
    const sds = new Float64Array(weights.length);
    let lowest = Infinity;
    let highest = -Infinity;
    checkBand((sigma * spread) / spacing);
    for (let i = 0; i < weights.length; i++) {
      const deviation = origin + (first + i) * spacing - mu;
      const root = Math.exp(deviation / 2);
      const sd = (sigma * shockScale(root * root)) / spacing;
      centres[i] = (mu + phi * deviation - origin) / spacing + (sd * push) / root;
      sds[i] = sd * spread;
      lowest = Math.min(lowest, centres[i] - this.reach * sds[i]);
      highest = Math.max(highest, centres[i] + this.reach * sds[i]);
    }
    const target = spanBetween(lowest, highest);
    checkRange(this.axis, target);
    gridMemory().cellsMoved += RELATIVE_COST * weights.length * moveCost(this.reach * sds[sds.length - 1]);
    return { centres, sds, target };
  }

  /** Adds `mass` times cell i's band to the cells, which start at `first`. Returns the band's product with them. */
  private alongBand(
    { centres, sds }: Moves,
    i: number,
    cells: Float64Array,
    first: number,
    mass: number,
  ): number {
    const centre = centres[i] - first;
    const precision = 1 / (sds[i] * sds[i]);
    const from = Math.max(Math.ceil(centre - this.reach * sds[i]), 0) | 0;
    const to = Math.min(Math.floor(centre + this.reach * sds[i]), cells.length - 1) | 0;
    // Each Gaussian weight follows from the one before by a ratio, and each ratio by a constant.
    let weight = Math.sqrt(precision / (2 * Math.PI)) * Math.exp(-0.5 * precision * (from - centre) ** 2);
    let ratio = Math.exp(-precision * (from - centre + 0.5));
    const decay = Math.exp(-precision);
    let product = 0;
    for (let cell = from; cell <= to; cell++, weight *= ratio, ratio *= decay) {
      product += weight * cells[cell];
      cells[cell] += mass * weight;
    }
    return product;
  }

  private trim(): void {
    const { first, weights } = this.law;
    const span = { first, count: weights.length, offset: 0 };
    trim(span, weights, Math.exp(-this.depth));
    this.law = { first: span.first, weights: weights.subarray(span.offset, span.offset + span.count) };
  }

  /** A forced grid loses what moves beyond its ends, and scales up the rest. */
  private confine(size: number): void {
    const { first, weights } = this.law;
    weights.fill(0, 0, Math.max(-first, 0)).fill(0, Math.max(size - first, 0));
    const sum = sumOf(weights);
    this.law = { first, weights: weights.map((weight) => weight / sum) };
  }
}
