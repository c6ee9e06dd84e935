import { createGridHeap, type GridKernel } from '../../kernels/grid.ts';
import { GridLimit } from './grid.ts';

/** The most cells that a law may cover. */
export const MAX_CELLS = 2 ** 17;
export const DOUBLES_PER_BAND = 5;
export const TABLE_DOUBLES = 2 * MAX_CELLS;

/** An array in the kernel's memory. The pointer is kept because reading `byteOffset` is slow. */
export interface Cells {
  values: Float64Array;
  pointer: number;
}

export interface GridMemory {
  kernel: GridKernel;
  /** The law being worked on is in one of these two, and moves to the other. */
  weights: Cells;
  spare: Cells;
  logDensities: Cells;
  centres: Cells;
  /** For an observation density or a transition to use within one call. */
  scratch: Cells;
  bands: Cells;
  /** Each holds the transition that was last tabulated in it. */
  tables: { pointer: number; owner?: object }[];
  /** A running measure of the work done, by all grids. See `moveCost`. */
  cellsMoved: number;
}

let memory: GridMemory | undefined;
let room = MAX_CELLS;

/** All of a thread's grids work in one memory, since a search or a backtest makes thousands of them. */
export function gridMemory(): GridMemory {
  if (memory) return memory;
  const heap = createGridHeap((5 + DOUBLES_PER_BAND) * MAX_CELLS + 2 * TABLE_DOUBLES);
  const cells = (doublesEach = 1): Cells => {
    const values = heap.allocate(doublesEach * MAX_CELLS);
    return { values, pointer: values.byteOffset };
  };
  memory = {
    kernel: heap.kernel,
    weights: cells(),
    spare: cells(),
    logDensities: cells(),
    centres: cells(),
    scratch: cells(),
    bands: cells(DOUBLES_PER_BAND),
    tables: [0, 1].map(() => ({ pointer: heap.allocate(TABLE_DOUBLES).byteOffset, owner: undefined })),
    cellsMoved: 0,
  };
  return memory;
}

/** In cells. Up to this reach, the band is the lesser part of what a cell costs. */
const USUAL_REACH = 12;

/** How many cells one counts for, when its move reaches this many cells to each side. */
export const moveCost = (reach: number): number => Math.max(Math.round(reach / USUAL_REACH), 1);

/** `size` is for a grid with a memory of its own, which is that many times as large. */
export function checkRoom(cells: number, size = 1): void {
  if (!(cells <= size * room)) throw new GridLimit(`it would need more than ${size * room} points`);
}

/** Does the work as if the memory were only this share of its size. */
export function withinRoom<Result>(share: number, work: () => Result): Result {
  room = share * MAX_CELLS;
  try {
    return work();
  } finally {
    room = MAX_CELLS;
  }
}
