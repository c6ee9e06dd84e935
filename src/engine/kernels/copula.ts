import bytes from './generated/copula.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/copula.ts, where each is described. Arrays are passed as pointers. */
export interface CopulaKernel {
  useShape(assets: number, factors: number, scratch: number): void;
  useParameters(loadings: number, precision: number, margins: number): void;
  usePeriods(
    returns: number,
    logVariances: number,
    scores: number,
    factors: number,
    innovations: number,
  ): void;
  useOutputs(
    values: number,
    byH: number,
    byZ: number,
    byNu: number,
    byLoading: number,
    byPrecision: number,
  ): void;
  evaluate(periods: number, givenFactors: boolean): void;
}

export function createCopulaHeap(doubles: number): KernelHeap<CopulaKernel> {
  return new KernelHeap(bytes, doubles);
}
