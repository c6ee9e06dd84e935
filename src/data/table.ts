import type { Unit, ValueKind } from '../engine/models/types.ts';

/** Numeric columns on one time axis, oldest first. Plain data: this is what a dataset stores. */
export interface Table {
  /** The file's own clock time as milliseconds since 1970, read as if it were UTC. Absent without dates. */
  times?: Float64Array;
  columns: Column[];
  /** The column that is used when the user names none. */
  mainColumn: string;
  frequency: Frequency;
}

export interface Column {
  name: string;
  /** NaN marks a missing value. */
  values: Float64Array;
  kind: ValueKind;
  /** For returns only. */
  unit?: Unit;
}

export interface Frequency {
  name: 'intraday' | 'daily' | 'weekly' | 'monthly' | 'quarterly' | 'yearly' | 'irregular' | 'undated';
  /** Absent without dates. */
  periodsPerYear?: number;
}
