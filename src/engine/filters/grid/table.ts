import { checkBand, checkRange, type Axis, type Span } from './axis.ts';
import { GridLimit } from './grid.ts';
import { gridMemory, moveCost, TABLE_DOUBLES, type GridMemory } from './memory.ts';

/** The next state is normal with this deviation, about mean + phi (state - mean). */
export interface Autoregression {
  mean: number;
  phi: number;
  sigma: number;
}

const BLOCK = 8;
/** Cells tabulated beyond each end of the window, so that it can wander before the table is made again. */
const MARGIN = 32;

/** An autoregression on an axis, with its weights computed once for the cells near the window. */
export class TransitionTable {
  /** The cells that `cover` found the window to reach, in whole blocks. */
  readonly target: Span = { first: 0, count: 0 };
  private readonly memory: GridMemory;
  private readonly slot: number;
  private readonly axis: Axis;
  private readonly phi: number;
  private readonly intercept: number;
  private readonly sd: number;
  private readonly reach: number;
  private readonly cost: number;
  private readonly widestWindow: number;
  private firstSource = 0;
  private endSource = 0;
  private firstTarget = 0;

  /** Tables in use together need different slots, 0 and 1. */
  constructor(axis: Axis, { mean, phi, sigma }: Autoregression, depth: number, slot = 0) {
    this.memory = gridMemory();
    this.slot = slot;
    this.axis = axis;
    this.phi = phi;
    this.intercept = ((1 - phi) * (mean - axis.origin)) / axis.spacing;
    this.sd = sigma / axis.spacing;
    this.reach = this.sd * Math.sqrt(2 * depth);
    this.cost = moveCost(this.reach);
    this.widestWindow = Math.floor(TABLE_DOUBLES / (2 * this.reach + 3 * BLOCK)) - 2 * MARGIN - BLOCK;
    checkBand(this.sd);
  }

  fits(count: number): boolean {
    return count <= this.widestWindow;
  }

  /** Makes the table ready for these cells, and sets `target`. */
  cover(first: number, count: number): void {
    const table = this.memory.tables[this.slot];
    if (table.owner !== this || first < this.firstSource || first + count > this.endSource) {
      if (!this.fits(count)) throw new GridLimit('it would need too many points');
      table.owner = this;
      this.firstSource = first - MARGIN;
      this.endSource = first + count + MARGIN;
      this.aim(this.firstSource, count + 2 * MARGIN);
      checkRange(this.axis, this.target);
      this.firstTarget = this.target.first;
      const start = this.intercept + this.phi * this.firstSource - this.firstTarget;
      this.memory.kernel.tabulate(
        table.pointer,
        this.target.count / BLOCK,
        count + 2 * MARGIN,
        start,
        this.phi,
        this.sd,
        this.reach,
      );
    }
    this.aim(first, count);
  }

  /** Moves the weights at pointer `from`, on covered cells, to the cells of `target` at pointer `out`. */
  apply(out: number, from: number, first: number, count: number): void {
    const { kernel, tables } = this.memory;
    const firstBlock = (this.target.first - this.firstTarget) / BLOCK;
    this.memory.cellsMoved += count * this.cost;
    kernel.applyTable(
      out,
      tables[this.slot].pointer,
      firstBlock,
      this.target.count / BLOCK,
      from,
      first - this.firstSource,
      count,
    );
  }

  private aim(first: number, count: number): void {
    const { phi, reach, target } = this;
    const lowest = this.intercept + phi * (phi < 0 ? first + count - 1 : first);
    const highest = this.intercept + phi * (phi < 0 ? first : first + count - 1);
    target.first = BLOCK * Math.floor((lowest - reach + 1) / BLOCK);
    target.count = BLOCK * Math.floor((highest + reach) / BLOCK + 1) - target.first;
  }
}
