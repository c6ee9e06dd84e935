import type { Observation } from '../../laws/types.ts';
import { discretise, layBands, place, type Axis } from './axis.ts';
import type { Grid, GridState, Row } from './grid.ts';
import { autoregress } from './line.ts';
import { checkRoom, gridMemory, type GridMemory } from './memory.ts';
import { TransitionTable, type Autoregression } from './table.ts';

export interface Factor extends Autoregression {
  axis: Axis;
}

/** The log-variance is the sum of two independent autoregressions. */
export interface PlaneModel<Datum> {
  factors: [Factor, Factor];
  observation: Observation<Datum>;
}

/** A window of the joint grid. Each row is a cell of one factor, and each column a cell of the other. */
interface Window {
  firstRow: number;
  rows: number;
  firstColumn: number;
  columns: number;
}

type PlaneState = Window & GridState;

/** Two state variables on their joint grid. The transition acts on one at a time, so it costs far less than its size. */
export class PlaneGrid<Datum> implements Grid<Datum, PlaneState> {
  private window: Window = { firstRow: 0, rows: 0, firstColumn: 0, columns: 0 };
  private readonly memory: GridMemory;
  private readonly model: PlaneModel<Datum>;
  private readonly tables: TransitionTable[];
  private readonly depth: number;

  /** The first factor runs along the rows. */
  constructor(model: PlaneModel<Datum>, depth: number) {
    this.memory = gridMemory();
    this.model = model;
    this.depth = depth;
    this.tables = model.factors.map((factor, slot) => new TransitionTable(factor.axis, factor, depth, slot));
  }

  start(): void {
    const [across, down] = this.model.factors.map(({ axis, mean, phi, sigma }) =>
      discretise(axis, { mean, sd: sigma / Math.sqrt(1 - phi * phi) }, this.depth),
    );
    const [rows, columns] = [down.weights.length, across.weights.length];
    checkRoom(rows * columns);
    const weights = new Float64Array(rows * columns).map(
      (_, i) => down.weights[Math.floor(i / columns)] * across.weights[i % columns],
    );
    this.load({ firstRow: down.first, rows, firstColumn: across.first, columns, weights });
  }

  save(): PlaneState {
    return {
      ...this.window,
      weights: this.memory.weights.values.slice(0, this.window.rows * this.window.columns),
    };
  }

  load({ weights, ...window }: PlaneState): void {
    this.memory.weights.values.set(weights);
    this.window = window;
  }

  rows(state: PlaneState): Row[] {
    const { spacing } = this.model.factors[0].axis;
    return Array.from({ length: state.rows }, (_, row) => ({
      start: this.rowStart(state, row),
      spacing,
      weights: state.weights.subarray(row * state.columns, (row + 1) * state.columns),
      secondFactor: () => this.otherFactor(state, row),
    }));
  }

  observe(datum: Datum): number {
    const { kernel, weights, logDensities } = this.memory;
    const { rows, columns } = this.window;
    const { spacing } = this.model.factors[0].axis;
    let top = -Infinity;
    for (let row = 0; row < rows; row++) {
      const out = logDensities.pointer + 8 * row * columns;
      top = Math.max(
        top,
        this.model.observation(datum, this.rowStart(this.window, row), spacing, columns, out),
      );
    }
    return kernel.weigh(weights.pointer, rows * columns, logDensities.pointer, top);
  }

  advance(): void {
    const { kernel, weights } = this.memory;
    this.moveAndTurn(0);
    this.moveAndTurn(1);
    const [across, down] = this.model.factors;
    if (across.axis.size || down.axis.size)
      kernel.normalise(weights.pointer, this.window.rows * this.window.columns);
  }

  retreat(filtered: PlaneState, _datum: Datum, nextDatum: Datum, later: PlaneState): PlaneState {
    this.load(later);
    this.observe(nextDatum);
    this.gatherAndTurn(this.model.factors[0], filtered.firstColumn, filtered.columns);
    this.gatherAndTurn(this.model.factors[1], filtered.firstRow, filtered.rows);
    return this.save();
  }

  private otherFactor({ firstRow }: Window, row: number): number {
    const { origin, spacing } = this.model.factors[1].axis;
    return origin + (firstRow + row) * spacing;
  }

  private rowStart(window: Window, row: number): number {
    const { origin, spacing } = this.model.factors[0].axis;
    return origin + window.firstColumn * spacing + this.otherFactor(window, row);
  }

  /** Moves the factor that runs along the rows, drops the columns that are then negligible, and transposes. */
  private moveAndTurn(factor: number): void {
    const { kernel, weights, spare, scratch } = this.memory;
    const { rows, firstColumn, columns } = this.window;
    const table = this.tables[factor];
    table.cover(firstColumn, columns);
    const { first, count } = table.target;
    checkRoom(rows * count);
    kernel.fillLine(scratch.pointer, count, 0, 0);
    for (let row = 0; row < rows; row++) {
      const out = spare.pointer + 8 * row * count;
      table.apply(out, weights.pointer + 8 * row * columns, firstColumn, columns);
      kernel.addScaled(scratch.pointer, count, out, 1);
    }

    const { size } = this.model.factors[factor].axis;
    const totals = scratch.values;
    const least = Math.exp(-this.depth) * kernel.largest(scratch.pointer, count);
    let from = size ? Math.max(-first, 0) : 0;
    let to = size ? Math.min(size + (size % 2) - first, count) : count;
    while (to - from > 2 && totals[from] + totals[from + 1] < least) from += 2;
    while (to - from > 2 && totals[to - 1] + totals[to - 2] < least) to -= 2;
    this.turn(from, first + from, to - from, count);
    // An odd number of forced points leaves a last row that is off the grid.
    if (size && first + to > size) weights.values.fill(0, (to - from - 1) * rows, (to - from) * rows);
  }

  /** The transpose of a move, back onto `count` cells from `first`. */
  private gatherAndTurn({ axis, mean, phi, sigma }: Factor, first: number, count: number): void {
    const { kernel, weights, spare, scratch, bands } = this.memory;
    const { rows, firstColumn, columns } = this.window;
    checkRoom(rows * count);
    autoregress(axis, mean, phi, { first, count });
    const target = layBands(this.memory, count, sigma / axis.spacing, this.depth);
    spare.values.fill(0, 0, rows * count);
    for (let row = 0; row < rows; row++) {
      place(scratch.values, target, weights.values.subarray(row * columns, (row + 1) * columns), firstColumn);
      kernel.gather(spare.pointer + 8 * row * count, bands.pointer, count, scratch.pointer, 1);
    }
    this.turn(0, first, count, count);
  }

  /** Takes `count` columns of the spare matrix, from `offset`, as the new rows. */
  private turn(offset: number, first: number, count: number, stride: number): void {
    const { kernel, weights, spare } = this.memory;
    const { firstRow, rows } = this.window;
    kernel.transpose(weights.pointer, spare.pointer + 8 * offset, rows, count, stride);
    this.window = { firstRow: first, rows: count, firstColumn: firstRow, columns: rows };
  }
}
