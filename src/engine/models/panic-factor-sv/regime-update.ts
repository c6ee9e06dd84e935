// The exact part of the filter: one step of each particle's hidden Markov model.
import { allocateIntegers, allocateSingles, type PanicHeap } from '../../kernels/panic.ts';
import type { Period } from './period.ts';
import { moveProbability, type Shape } from './shape.ts';

/** Particles on their way through one period. All arrays lie on the kernel's heap. */
export interface Batch {
  count: number;
  /** The log-variances, indexed by component and then by particle. */
  logVariances: Float64Array[];
  /** Each particle's row of `before`. */
  ancestors: Int32Array;
  /** Regime probabilities, a row of the shape's width for each particle: last period's, and this period's. */
  before: Float32Array;
  after: Float32Array;
  /** Gets each particle's log density of the returns, relative to that of noise alone. */
  evidence: Float64Array;
}

export interface RegimeUpdate {
  /** Called whenever the period has taken new returns. */
  prepare(): void;
  apply(batch: Batch, stay: number): void;
}

/** A regime's entries in the table of `useSystems`. */
const systemCells = ({ components }: Shape): number => 1 + ((components + 1) * (components + 2)) / 2;

/** The doubles that a batch and an update of this many particles take on a heap. */
export const batchDoubles = (shape: Shape, count: number): number =>
  (count + 2) * (2 * shape.components + shape.width + 4) + (shape.width + 2) * (systemCells(shape) + 2);

/** Every particle starts with equal regime probabilities, as its own ancestor. */
export function createBatch(heap: PanicHeap, shape: Shape, count: number): Batch {
  const batch = {
    count,
    logVariances: Array.from({ length: shape.components }, () => heap.allocate(count)),
    ancestors: allocateIntegers(heap, count),
    before: allocateSingles(heap, count * shape.width),
    after: allocateSingles(heap, count * shape.width),
    evidence: heap.allocate(count),
  };
  for (let i = 0; i < count; i++) batch.ancestors[i] = i;
  fillEvenly(shape, batch.before);
  return batch;
}

export function fillEvenly({ regimes, width }: Shape, rows: Float32Array): void {
  for (let start = 0; start < rows.length; start += width) {
    rows.fill(1 / regimes.length, start, start + regimes.length);
  }
}

/** The general update, for any number of factors. It takes two regimes at a time. */
function systemUpdate(heap: PanicHeap, shape: Shape, period: Period, capacity: number): RegimeUpdate {
  const { kernel } = heap;
  const { width, components, factors } = shape;
  const { gram, score, whole } = period;
  const cells = systemCells(shape);
  const table = heap.allocate(width * cells);
  const stride = 2 * Math.ceil(capacity / 2);
  const variances = heap.allocate(components * stride);
  kernel.useSystems(table.byteOffset, heap.allocate(2 * (width + cells)).byteOffset, width, components);
  return {
    prepare() {
      for (let s = 0; s < whole; s++) {
        let at = (s & ~1) * cells + (s & 1);
        table[at] = 1;
        for (let i = 0; i < components; i++) {
          const row = (i < factors ? whole * factors + i : s * factors + i - factors) * factors;
          for (let j = 0; j <= i; j++) table[(at += 2)] = gram[row + (j < factors ? j : j - factors)];
        }
        for (let j = 0; j < components; j++) {
          table[(at += 2)] = score[j < factors ? whole * factors + j : s * factors + j - factors];
        }
      }
    },
    apply({ count, logVariances, ancestors, before, after, evidence }, stay) {
      logVariances.forEach(({ byteOffset }, k) =>
        kernel.exponentiate(byteOffset, 0, variances.byteOffset + 8 * k * stride, count),
      );
      const move = moveProbability(shape, stay);
      kernel.updateSystems(
        variances.byteOffset,
        stride,
        ancestors.byteOffset,
        before.byteOffset,
        after.byteOffset,
        evidence.byteOffset,
        count,
        stay,
        move,
      );
    },
  };
}

/** Stands in for the precision of a period that says nothing about the factor. */
const NO_PRECISION = 1e-200;

/** The faster update for one factor. It takes four regimes at a time, in single precision. */
function rankTwoUpdate(heap: PanicHeap, shape: Shape, period: Period, capacity: number): RegimeUpdate {
  const { kernel } = heap;
  const { gram, score, whole } = period;
  const table = allocateSingles(heap, 5 * shape.width);
  const market = heap.allocate(capacity);
  const panic = heap.allocate(capacity);
  kernel.useRegimes(table.byteOffset, allocateSingles(heap, shape.width).byteOffset, shape.width);
  let logPrecision = 0;
  let square = 0;
  return {
    // The differences that could cancel are taken here, in double precision and free of the data's unit.
    prepare() {
      const precision = Math.max(gram[whole], NO_PRECISION);
      const inverse = 1 / precision;
      const scale = Math.sqrt(inverse);
      const pull = score[whole] * scale;
      for (let s = 0; s < whole; s++) {
        const share = gram[s] * inverse;
        const at = 5 * (s & ~3) + (s & 3);
        table[at] = share;
        table[at + 4] = share < 1 ? share * (1 - share) : 0;
        table[at + 8] = score[s] * scale;
        table[at + 12] = score[s] * scale - share * pull;
        table[at + 16] = 1;
      }
      logPrecision = Math.log(precision);
      square = pull * pull;
    },
    apply({ count, logVariances, ancestors, before, after, evidence }, stay) {
      kernel.exponentiate(logVariances[0].byteOffset, -logPrecision, market.byteOffset, count);
      kernel.exponentiate(
        logVariances[shape.components - 1].byteOffset,
        -logPrecision,
        panic.byteOffset,
        count,
      );
      kernel.updateRegimes(
        market.byteOffset,
        panic.byteOffset,
        ancestors.byteOffset,
        before.byteOffset,
        after.byteOffset,
        evidence.byteOffset,
        count,
        stay,
        moveProbability(shape, stay),
        square,
      );
    },
  };
}

/** The update that suits this shape, for batches of up to `capacity` particles. A heap serves only one update. */
export function regimeUpdate(heap: PanicHeap, shape: Shape, period: Period, capacity: number): RegimeUpdate {
  return shape.factors === 1
    ? rankTwoUpdate(heap, shape, period, capacity)
    : systemUpdate(heap, shape, period, capacity);
}
