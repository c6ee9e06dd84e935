import type { RandomKernel } from './bulk-random.ts';
import bytes from './generated/factor.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/factor.ts, where each is described. Arrays are passed as pointers. */
export interface FactorKernel extends RandomKernel {
  useShape(assets: number, factors: number, arrayLength: number): void;
  useArrays(y: number, h: number, weights: number, loadings: number, sums: number, scratch: number): void;
  weigh(row: number, largest: number): void;
  addRow(row: number, sign: number): void;
  predictRow(row: number, residuals: number, variances: number): void;
  drawFactors(values: number): void;
  weightedProduct(row: number, a: number, b: number): number;
  residualLogDensity(residuals: number, variances: number, own: number): number;
  writePaths(out: number): void;
}

export function createFactorHeap(doubles: number): KernelHeap<FactorKernel> {
  return new KernelHeap(bytes, doubles);
}
