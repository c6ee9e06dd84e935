import { createLinesHeap, type LinesKernel } from '../../../kernels/lines.ts';
import { checkRoom, DOUBLES_PER_BAND, MAX_CELLS, type Cells } from '../memory.ts';

/** A matrix may be this many times as large as another grid's law, since its corners are empty and cost little. */
const MATRIX_SIZE = 8;

type Matrices = Record<'law' | 'moved' | 'turned' | 'next', Cells>;
/** These hold an entry for each line, or for each cell of one line. */
type Lists = Record<'centres' | 'offsets' | 'totals' | 'bands', Cells>;
export type CoupledMemory = { kernel: LinesKernel } & Matrices & Lists;

let memory: CoupledMemory | undefined;

/** Shared by all of a thread's coupled grids. */
export function coupledMemory(): CoupledMemory {
  if (memory) return memory;
  const heap = createLinesHeap((4 * MATRIX_SIZE + 3 + DOUBLES_PER_BAND) * MAX_CELLS);
  const cells = (size: number): Cells => {
    const values = heap.allocate(size * MAX_CELLS);
    return { values, pointer: values.byteOffset };
  };
  memory = {
    kernel: heap.kernel,
    law: cells(MATRIX_SIZE),
    moved: cells(MATRIX_SIZE),
    turned: cells(MATRIX_SIZE),
    next: cells(MATRIX_SIZE),
    centres: cells(1),
    offsets: cells(1),
    totals: cells(1),
    bands: cells(DOUBLES_PER_BAND),
  };
  return memory;
}

export const checkMatrixRoom = (cells: number): void => checkRoom(cells, MATRIX_SIZE);
