import * as layout from '../../../kernels/assembly/lib/joint-layout.ts';
import { BulkRandom } from '../../../kernels/bulk-random.ts';
import { createJointHeap, type JointKernel } from '../../../kernels/joint.ts';
import { LAW_TABLE_SIZE } from './law-table.ts';

/** Equally long arrays that the kernel finds from one pointer. joint-layout.ts names them. */
export interface Group {
  pointer: number;
  arrays: Float64Array[];
}

/** The chain's own copy of something, and room to try another. */
export class Pair {
  current: Group;
  trial: Group;

  constructor(current: Group, trial: Group) {
    this.current = current;
    this.trial = trial;
  }

  keepTrial(): void {
    const replaced = this.current;
    this.current = this.trial;
    this.trial = replaced;
  }
}

const SCRATCH_ARRAYS = 2;
const ALL_ARRAYS =
  layout.SERIES_ARRAYS +
  2 * (layout.EXPANSION_ARRAYS + layout.GAUSSIAN_ARRAYS + layout.PATH_ARRAYS) +
  SCRATCH_ARRAYS;

const NODE_COUNT = 3;
const NODE_ARRAYS = NODE_COUNT * layout.PATH_ARRAYS + layout.RANGE_ARRAYS;

/** The kernel and the memory for one series. */
export class JointArrays {
  readonly periods: number;
  readonly kernel: JointKernel;
  readonly bulk: BulkRandom;
  readonly series: Group;
  /** Empty unless the constructor was asked for covariates. */
  readonly covariates: Float64Array[] = [];
  /** Empty unless it was asked for nodes: the paths of joint-nodes.ts, and room for the terms that they expand. */
  readonly nodes: Group[] = [];
  readonly ranges: Float64Array[] = [];
  readonly lawTable: Float64Array;
  readonly expansion: Pair;
  readonly gaussian: Pair;
  readonly path: Pair;
  /** Innovations or normal draws, within one move. */
  readonly noise: Float64Array;
  readonly scratch: Float64Array;

  constructor(periods: number, hasCovariates = false, hasNodes = false) {
    // Even, and with two spare cells for vectors that reach past the last period.
    const arrayLength = 2 * Math.ceil(periods / 2) + 2;
    const arrayCount =
      ALL_ARRAYS + (hasCovariates ? layout.COVARIATE_ARRAYS : 0) + (hasNodes ? NODE_ARRAYS : 0);
    const tableSize = hasNodes ? LAW_TABLE_SIZE : 0;
    const heap = createJointHeap(arrayCount * arrayLength + tableSize);
    const group = (count: number): Group => {
      const arrays = Array.from({ length: count }, () => heap.allocate(arrayLength).subarray(0, periods));
      return { pointer: arrays[0].byteOffset, arrays };
    };
    this.periods = periods;
    this.kernel = heap.kernel;
    this.bulk = new BulkRandom(heap);
    this.series = group(layout.SERIES_ARRAYS);
    this.expansion = new Pair(group(layout.EXPANSION_ARRAYS), group(layout.EXPANSION_ARRAYS));
    this.gaussian = new Pair(group(layout.GAUSSIAN_ARRAYS), group(layout.GAUSSIAN_ARRAYS));
    this.path = new Pair(group(layout.PATH_ARRAYS), group(layout.PATH_ARRAYS));
    [this.noise, this.scratch] = group(SCRATCH_ARRAYS).arrays;
    this.series.arrays[layout.LINKED].fill(1, 0, periods - 1);
    this.kernel.useSeries(this.series.pointer, arrayLength, periods);
    if (hasCovariates) {
      const { pointer, arrays } = group(layout.COVARIATE_ARRAYS);
      this.covariates = arrays;
      this.kernel.useCovariates(pointer);
    }
    if (hasNodes) {
      this.nodes = Array.from({ length: NODE_COUNT }, () => group(layout.PATH_ARRAYS));
      this.ranges = group(layout.RANGE_ARRAYS).arrays;
    }
    this.lawTable = heap.allocate(tableSize);
  }
}
