import type { Random } from '../numerics/random.ts';
import { ZIGGURAT_EDGES } from '../numerics/ziggurat.ts';
import type { KernelHeap } from './heap.ts';

/** The exports of assembly/lib/random.ts. */
export interface RandomKernel {
  fillNormals(state: number, edges: number, out: number, count: number): void;
  fillUniforms(state: number, out: number, count: number): void;
}

/** Fills arrays on a kernel's heap with the very draws that a `Random` would give one by one. */
export class BulkRandom {
  private readonly kernel: RandomKernel;
  private readonly state: Int32Array;
  private readonly edges: Float64Array;

  constructor(heap: KernelHeap<RandomKernel>) {
    const words = heap.allocate(2);
    this.kernel = heap.kernel;
    this.state = new Int32Array(words.buffer, words.byteOffset, 4);
    this.edges = heap.allocate(ZIGGURAT_EDGES.length);
    this.edges.set(ZIGGURAT_EDGES);
  }

  normals(random: Random, out: Float64Array, count: number): void {
    this.state.set(random.state);
    this.kernel.fillNormals(this.state.byteOffset, this.edges.byteOffset, out.byteOffset, count);
    random.state.set(this.state);
  }

  uniforms(random: Random, out: Float64Array, count: number): void {
    this.state.set(random.state);
    this.kernel.fillUniforms(this.state.byteOffset, out.byteOffset, count);
    random.state.set(this.state);
  }
}
