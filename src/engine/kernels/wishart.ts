import bytes from './generated/wishart.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/wishart.ts, where each is described. */
interface WishartKernel {
  multiply(
    out: number,
    a: number,
    b: number,
    rows: number,
    inner: number,
    columns: number,
    rowStep: number,
    innerStep: number,
  ): void;
  combine(out: number, a: number, x: number, b: number, y: number, count: number): void;
  dot(x: number, y: number, count: number): number;
  rotate(x: number, y: number, cos: number, sin: number, count: number): void;
  invert(matrix: number, size: number): number;
  diagonalise(matrix: number, values: number, size: number): void;
}

/** An array on the kernel's heap. Its address is kept, since asking a typed array for it is slow. */
export interface Block {
  cells: Float64Array;
  at: number;
  length: number;
}

export const blockOf = (cells: Float64Array): Block => ({
  cells,
  at: cells.byteOffset,
  length: cells.length,
});

/** Equal parts of a block, such as one for each period. */
export function partsOf({ cells, length }: Block, count: number): Block[] {
  const each = length / count;
  return Array.from({ length: count }, (_, i) => blockOf(cells.subarray(i * each, (i + 1) * each)));
}

/** Fast algebra on row-major matrices of `size` columns. A product may not overwrite its factors. */
export class Algebra {
  readonly size: number;
  private readonly heap: KernelHeap<WishartKernel>;
  private readonly kernel: WishartKernel;

  constructor(size: number, doubles: number) {
    this.size = size;
    this.heap = new KernelHeap(bytes, doubles);
    this.kernel = this.heap.kernel;
  }

  allocate(length: number = this.size ** 2): Block {
    return blockOf(this.heap.allocate(length));
  }

  /** out = A B, for a square B. */
  multiply(out: Block, a: Block, b: Block): void {
    const { size } = this;
    this.kernel.multiply(out.at, a.at, b.at, a.length / size, size, size, size, 1);
  }

  /** out = A' B. */
  crossMultiply(out: Block, a: Block, b: Block): void {
    const { size } = this;
    this.kernel.multiply(out.at, a.at, b.at, size, a.length / size, size, 1, size);
  }

  transpose({ cells: out }: Block, { cells }: Block): void {
    const { size } = this;
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) out[i * size + j] = cells[j * size + i];
  }

  combine(out: Block, a: number, x: Block, b = 0, y: Block = x): void {
    this.kernel.combine(out.at, a, x.at, b, y.at, out.length);
  }

  dot(x: Block, y: Block): number {
    return this.kernel.dot(x.at, y.at, x.length);
  }

  rotate(x: Block, y: Block, angle: number): void {
    this.kernel.rotate(x.at, y.at, Math.cos(angle), Math.sin(angle), x.length);
  }

  invert(matrix: Block): number {
    return this.kernel.invert(matrix.at, this.size);
  }

  diagonalise(matrix: Block, values: Block): void {
    this.kernel.diagonalise(matrix.at, values.at, this.size);
  }
}
