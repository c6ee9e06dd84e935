import * as layout from '../../../kernels/assembly/lib/joint-layout.ts';
import { normalScore } from '../../../laws/tails.ts';
import type { LawEntry } from '../../../laws/types.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Group, JointArrays } from '../../shared/joint-sampler/arrays.ts';
import { tabulateLaw, type LawTable } from '../../shared/joint-sampler/law-table.ts';

/** An error law that the joint sampler knows only by its log density and normal score. */
export class TabulatedErrors {
  private readonly entry: LawEntry;
  private readonly arrays: JointArrays;
  /** The chain comes back to its current values after each trial that it refuses. */
  private readonly tables = new WeakMap<Values, LawTable>();
  private table!: LawTable;

  constructor(entry: LawEntry, arrays: JointArrays) {
    this.entry = entry;
    this.arrays = arrays;
  }

  use(values: Values): void {
    this.table = this.tables.get(values) ?? tabulateLaw(this.entry.at(values), values.rho !== 0);
    this.tables.set(values, this.table);
    this.arrays.lawTable.set(this.table.terms);
  }

  /** Leaves each error's log density in the path's DENSITY and its normal score in EXCESS. Both are 0 if it is missing. */
  write({ pointer, arrays: path }: Group): void {
    const { kernel, lawTable, series, scratch: gaps } = this.arrays;
    const { law, kink, scale } = this.table;
    const count = kernel.lookUpLaw(lawTable.byteOffset, kink, scale, pointer, gaps.byteOffset);
    for (let i = 0; i < count; i++) {
      const t = gaps[i];
      const observed = series.arrays[layout.OBSERVED][t];
      const error = series.arrays[layout.RETURN][t] * path[layout.SCALE][t];
      path[layout.DENSITY][t] = observed && law.logDensity(error);
      path[layout.EXCESS][t] = observed && normalScore(law, error);
    }
  }
}
