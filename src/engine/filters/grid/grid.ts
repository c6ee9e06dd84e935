import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import type { Random } from '../../numerics/random.ts';

/** Probabilities of the log-variances start, start + spacing, and so on. */
export interface Row {
  start: number;
  spacing: number;
  weights: Float64Array;
  /** On a joint grid, the second factor's part in a cell's log-variance. It is drawn if the row holds many values of it. */
  secondFactor?(cell: number, random: Random): number;
}

/** A copy of a grid's law. Each kind of grid adds where the weights lie. */
export interface GridState {
  weights: Float64Array;
}

/**
 * A hidden state's law, by quadrature. `Datum` is what one period shows. Grids share their working memory, so
 * call `start` or `load` after using another.
 */
export interface Grid<Datum = number, State extends GridState = GridState> {
  /** Sets the law of the first period's state. */
  start(): void;
  /** Conditions on the period's datum, and returns its log density. */
  observe(datum: Datum): number;
  /** Moves on from the period whose datum this is. */
  advance(datum: Datum): void;
  save(): State;
  load(state: State): void;
  /** Takes the density of all data after the next period, on that period's cells, back to the cells of `filtered`. */
  retreat(filtered: State, datum: Datum, nextDatum: Datum, later: State): State;
  /** The law of the log-variance. The rows' weights together sum to one. */
  rows(state: State): Row[];
}

export interface Resolution {
  /** From 0, the coarsest. */
  level: number;
  /** Cells and moves less likely than exp(-depth) times the likeliest are dropped. */
  depth: number;
  /** As a share of the smallest scale in the model. At 1, quadrature is off by 5e-9 a period. */
  spacing: number;
}

export const RESOLUTIONS: Resolution[] = [
  [20, 1],
  [27, 0.95],
  [42, 0.87],
  [80, 0.77],
  [160, 0.66],
  [320, 0.55],
  [520, 0.45],
].map(([depth, spacing], level) => ({ level, depth, spacing }));

/** One model at fixed parameters, at any resolution. */
export type GridFamily<Datum = number> = (resolution: Resolution) => Grid<Datum>;

/** No grid that we can hold gives the right answer. */
export class GridLimit extends InputError {
  constructor(reason: string) {
    super(
      `The grid filter cannot be accurate at these parameters: ${reason}. Check the data for errors, and ` +
        `that any ${mention('fix')} values suit it and its unit.`,
    );
  }
}

/** The result of `work`, or the limit that it ran into. */
export function withinLimits<Result>(work: () => Result): Result | GridLimit {
  try {
    return work();
  } catch (error) {
    if (error instanceof GridLimit) return error;
    throw error;
  }
}

/** Takes the grid's current law through the data, and returns their log density. `terms` gets each period's. */
export function runThrough<Datum>(grid: Grid<Datum>, data: ArrayLike<Datum>, terms?: Float64Array): number {
  let sum = 0;
  for (let t = 0; t < data.length; t++) {
    const logDensity = grid.observe(data[t]);
    if (terms) terms[t] = logDensity;
    sum += logDensity;
    if (Number.isNaN(sum)) return NaN;
    grid.advance(data[t]);
  }
  return sum;
}

/** Unchecked: see `CheckedFilter` for a value that is known to be accurate. */
export function gridLogLikelihood<Datum>(
  grid: Grid<Datum>,
  data: ArrayLike<Datum>,
  terms?: Float64Array,
): number {
  grid.start();
  return runThrough(grid, data, terms);
}
