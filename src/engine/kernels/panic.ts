import type { RandomKernel } from './bulk-random.ts';
import bytes from './generated/panic.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/panic.ts, where each is described. Arrays are passed as pointers. */
export interface PanicKernel extends RandomKernel {
  exponentiate(values: number, shift: number, out: number, count: number): number;
  useRegimes(table: number, room: number, width: number): void;
  updateRegimes(
    market: number,
    panic: number,
    ancestors: number,
    before: number,
    after: number,
    evidence: number,
    count: number,
    stay: number,
    move: number,
    square: number,
  ): void;
  useSystems(table: number, room: number, width: number, components: number): void;
  updateSystems(
    variances: number,
    stride: number,
    ancestors: number,
    before: number,
    after: number,
    evidence: number,
    count: number,
    stay: number,
    move: number,
  ): void;
}

export type PanicHeap = KernelHeap<PanicKernel>;

export function createPanicHeap(doubles: number): PanicHeap {
  return new KernelHeap(bytes, doubles);
}

export function allocateSingles(heap: PanicHeap, length: number): Float32Array {
  const { buffer, byteOffset } = heap.allocate(Math.ceil(length / 2));
  return new Float32Array(buffer, byteOffset, length);
}

export function allocateIntegers(heap: PanicHeap, length: number): Int32Array {
  const { buffer, byteOffset } = allocateSingles(heap, length);
  return new Int32Array(buffer, byteOffset, length);
}
