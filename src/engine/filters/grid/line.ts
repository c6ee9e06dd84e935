import type { Observation } from '../../laws/types.ts';
import {
  checkRange,
  discretise,
  layBands,
  place,
  trim,
  type Axis,
  type NormalLaw,
  type Span,
} from './axis.ts';
import type { Grid, GridState, Row } from './grid.ts';
import { checkRoom, gridMemory, type Cells, type GridMemory } from './memory.ts';
import { TransitionTable, type Autoregression } from './table.ts';

/** The next state is a mixture of normal laws with one deviation, in cells. */
export interface Move {
  sd: number;
  shares: ArrayLike<number>;
}

/** Writes to `centres` where each cell of the span leads, in cells, one part of the mixture after another. */
export type Transition<Datum> = (datum: Datum, span: Span) => Move;

export interface LineModel<Datum> {
  axis: Axis;
  initial: NormalLaw;
  observation: Observation<Datum>;
  transition: Transition<Datum>;
  /** The same transition, where it is a plain autoregression. It is then tabulated, which is faster. */
  steady?: Autoregression;
}

interface LineState extends GridState {
  first: number;
}

const BYTES_PER_BAND = 40;
/** A table pays only over a run of periods, since another grid may overwrite it. */
const PERIODS_BEFORE_TABLE = 4;

/** One state variable, on a window of the axis that follows its law. */
export class LineGrid<Datum> implements Grid<Datum, LineState>, Span {
  first = 0;
  count = 0;
  /** Where the window starts in `weights`. */
  offset = 0;
  private periodsSinceLoad = 0;
  private weights: Cells;
  private spare: Cells;
  private readonly memory: GridMemory;
  private readonly model: LineModel<Datum>;
  private readonly table?: TransitionTable;
  private readonly depth: number;
  private readonly negligible: number;

  constructor(model: LineModel<Datum>, depth: number) {
    this.memory = gridMemory();
    this.weights = this.memory.weights;
    this.spare = this.memory.spare;
    this.model = model;
    this.table = model.steady && new TransitionTable(model.axis, model.steady, depth);
    this.depth = depth;
    this.negligible = Math.exp(-depth);
  }

  start(): void {
    this.load(discretise(this.model.axis, this.model.initial, this.depth));
  }

  save(): LineState {
    return { first: this.first, weights: this.weights.values.slice(this.offset, this.offset + this.count) };
  }

  load({ first, weights }: LineState): void {
    this.weights.values.set(weights);
    this.first = first;
    this.count = weights.length;
    this.offset = 0;
    this.periodsSinceLoad = 0;
  }

  rows({ first, weights }: LineState): Row[] {
    const { origin, spacing } = this.model.axis;
    return [{ start: origin + first * spacing, spacing, weights }];
  }

  observe(datum: Datum): number {
    const logDensity = this.weigh(datum);
    trim(this, this.weights.values, this.negligible);
    return logDensity;
  }

  advance(datum: Datum): void {
    const { weights, spare, table } = this;
    const tabulated =
      ++this.periodsSinceLoad > PERIODS_BEFORE_TABLE && table !== undefined && table.fits(this.count);
    const target = tabulated ? this.moveByTable(table) : this.moveByBands(datum);
    this.weights = spare;
    this.spare = weights;
    this.first = target.first;
    this.count = target.count;
    this.offset = 0;
    if (this.model.axis.size) this.confine(this.model.axis.size);
    trim(this, this.weights.values, this.negligible);
  }

  retreat({ first, weights }: LineState, datum: Datum, nextDatum: Datum, later: LineState): LineState {
    const { kernel, bands } = this.memory;
    const count = weights.length;
    this.load(later);
    this.weigh(nextDatum);
    const { sd, shares } = this.model.transition(datum, { first, count });
    const target = layBands(this.memory, count * shares.length, sd, this.depth);
    place(this.spare.values, target, this.weights.values.subarray(0, this.count), later.first);
    this.weights.values.fill(0, 0, count);
    for (let part = 0; part < shares.length; part++) {
      const partBands = bands.pointer + BYTES_PER_BAND * part * count;
      kernel.gather(this.weights.pointer, partBands, count, this.spare.pointer, shares[part]);
    }
    return { first, weights: this.weights.values.slice(0, count) };
  }

  private moveByTable(table: TransitionTable): Span {
    table.cover(this.first, this.count);
    table.apply(this.spare.pointer, this.weights.pointer + 8 * this.offset, this.first, this.count);
    return table.target;
  }

  private moveByBands(datum: Datum): Span {
    const { kernel, bands } = this.memory;
    const { weights, spare, count } = this;
    const { sd, shares } = this.model.transition(datum, this);
    const target = layBands(this.memory, count * shares.length, sd, this.depth);
    checkRange(this.model.axis, target);
    kernel.fillLine(spare.pointer, target.count, 0, 0);
    for (let part = 0; part < shares.length; part++) {
      const partBands = bands.pointer + BYTES_PER_BAND * part * count;
      kernel.spread(spare.pointer, partBands, count, weights.pointer + 8 * this.offset, shares[part]);
    }
    return target;
  }

  private weigh(datum: Datum): number {
    const { kernel, logDensities } = this.memory;
    const { origin, spacing } = this.model.axis;
    const top = this.model.observation(
      datum,
      origin + this.first * spacing,
      spacing,
      this.count,
      logDensities.pointer,
    );
    return kernel.weigh(this.weights.pointer + 8 * this.offset, this.count, logDensities.pointer, top);
  }

  /** A forced grid loses what moves beyond its ends, and scales up the rest. */
  private confine(size: number): void {
    const { values, pointer } = this.weights;
    values.fill(0, 0, Math.max(-this.first, 0)).fill(0, Math.max(size - this.first, 0), this.count);
    this.memory.kernel.normalise(pointer, this.count);
  }
}

/** Writes one part of the centres of h' = mean + phi (h - mean), and returns its pointer. */
export function autoregress(axis: Axis, mean: number, phi: number, { first, count }: Span, part = 0): number {
  const { kernel, centres } = gridMemory();
  checkRoom((part + 1) * count);
  const pointer = centres.pointer + 8 * part * count;
  kernel.fillLine(pointer, count, ((1 - phi) * (mean - axis.origin)) / axis.spacing + phi * first, phi);
  return pointer;
}
