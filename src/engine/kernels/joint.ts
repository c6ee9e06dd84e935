import type { RandomKernel } from './bulk-random.ts';
import bytes from './generated/joint.ts';
import { KernelHeap } from './heap.ts';

/** The exports of assembly/joint.ts, where each is described. Groups and arrays are passed as pointers. */
export interface JointKernel extends RandomKernel {
  useSeries(series: number, arrayLength: number, periods: number): void;
  useCovariates(covariates: number): void;
  useNoise(isNoisy: boolean, curvatureShare: number): void;
  useParameters(phi: number, sigma: number, nu: number, rho: number, firstWidening: number): void;
  spreadMixing(expansion: number): number;
  updateMixing(expansion: number, mu: number, path: number, normals: number, uniforms: number): number;
  expand(expansion: number): void;
  factorPath(expansion: number, gaussian: number): number;
  levelPrecision(): number;
  levelInformation(): number;
  startPath(gaussian: number, mu: number, innovations: number, path: number): void;
  bridge(gaussian: number, current: number, trial: number, room: number, left: number, right: number): void;
  whiten(gaussian: number, mu: number, path: number, innovations: number): void;
  unwhiten(gaussian: number, mu: number, innovations: number, path: number): void;
  rescale(path: number): void;
  evaluate(expansion: number, mu: number, path: number): void;
  evaluateTabulated(expansion: number, mu: number, path: number): void;
  lookUpLaw(table: number, kink: number, scale: number, path: number, gaps: number): number;
  useRange(
    ranges: number,
    intercept: number,
    own: number,
    ownFloor: number,
    power: number,
    width: number,
  ): void;
  addRange(path: number, room: number, addsExcess: boolean): void;
  placeNode(path: number, side: number): void;
  expandAtNodes(expansion: number, low: number, middle: number, high: number, holdsLaw: boolean): void;
  total(path: number, array: number, from: number, to: number): number;
  copyPeriods(target: number, source: number, from: number, to: number): void;
  writeVolatility(path: number, out: number): void;
}

export function createJointHeap(doubles: number): KernelHeap<JointKernel> {
  return new KernelHeap(bytes, doubles);
}
