import bytes from './generated/lines.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/lines.ts, where each is described. Arrays are passed as pointers. */
export interface LinesKernel {
  sumLines(sums: number, cells: number, lines: number, length: number): void;
  scaleLines(cells: number, lines: number, length: number, factors: number): void;
  transpose(out: number, values: number, rows: number, columns: number, stride: number): void;
  setBands(bands: number, sd: number, depth: number, negligibleWeight: number): void;
  moveLines(
    sources: number,
    sourceLength: number,
    count: number,
    targets: number,
    targetLength: number,
    lines: number,
    centres: number,
    offsets: number,
    backward: boolean,
  ): void;
}

export function createLinesHeap(doubles: number): KernelHeap<LinesKernel> {
  return new KernelHeap(bytes, doubles);
}
