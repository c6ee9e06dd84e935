import bytes from './generated/grid.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/grid.ts and its lib/grid-table.ts, where each is described. Arrays are passed as pointers. */
export interface GridKernel {
  fillLine(out: number, count: number, start: number, step: number): void;
  standardise(out: number, count: number, value: number, start: number, step: number): void;
  addScaled(out: number, count: number, values: number, factor: number): void;
  normalDensities(
    out: number,
    count: number,
    peak: number,
    value: number,
    start: number,
    step: number,
  ): number;
  addNormal(out: number, count: number, peak: number, start: number, step: number): number;
  addLogSquares(out: number, count: number, values: number, factor: number, width: number): void;
  subtractExp(out: number, count: number, exponents: number): void;
  squash(out: number, count: number, values: number, width: number): void;
  largest(values: number, count: number): number;
  smallest(values: number, count: number): number;
  normalise(weights: number, count: number): void;
  weigh(weights: number, count: number, logDensities: number, top: number): number;
  layBands(
    bands: number,
    count: number,
    centres: number,
    sd: number,
    reach: number,
    pairs: number,
    base: number,
  ): void;
  tabulate(
    table: number,
    blocks: number,
    count: number,
    start: number,
    slope: number,
    sd: number,
    reach: number,
  ): void;
  applyTable(
    out: number,
    table: number,
    firstBlock: number,
    blocks: number,
    weights: number,
    first: number,
    count: number,
  ): void;
  transpose(out: number, values: number, rows: number, columns: number, stride: number): void;
  spread(out: number, bands: number, count: number, weights: number, share: number): void;
  gather(out: number, bands: number, count: number, values: number, share: number): void;
}

export function createGridHeap(doubles: number): KernelHeap<GridKernel> {
  return new KernelHeap(bytes, doubles);
}
