import { createGridHeap, type GridKernel } from '../kernels/grid.ts';
import { GridLimit } from './grid.ts';

/** The most cells that a law may cover. */
const MOST_CELLS = 2 ** 17;
const DOUBLES_PER_BAND = 5;
export const TABLE_DOUBLES = 2 * MOST_CELLS;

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
}

let memory: GridMemory | undefined;

/** All of a thread's grids work in one memory, since a search or a backtest makes thousands of them. */
export function gridMemory(): GridMemory {
  if (memory) return memory;
  const heap = createGridHeap((5 + DOUBLES_PER_BAND) * MOST_CELLS + 2 * TABLE_DOUBLES);
  const cells = (doublesEach = 1): Cells => {
    const values = heap.allocate(doublesEach * MOST_CELLS);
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
  };
  return memory;
}

export function checkRoom(cells: number): void {
  if (!(cells <= MOST_CELLS)) throw new GridLimit(`it would need more than ${MOST_CELLS} points`);
}
