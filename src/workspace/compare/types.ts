import type { Findings } from '../../engine/compare/types.ts';
import type { MemberDescription } from '../models/types.ts';
import type { FitRequest, RunSummary } from '../runs/types.ts';

export interface CompareRequest {
  runs: string[];
  /** Scores backtests on the periods that all of them forecast. */
  commonPeriod?: boolean;
}

export interface ComparedRun extends RunSummary {
  /** Distinct within the comparison. */
  label: string;
  /** Only a pool has them. */
  members?: MemberDescription[];
}

export interface SpecDifference {
  item: string;
  /** One for each run. Null where the item does not apply. */
  values: (string | number | null)[];
}

/** The findings name each run by its place in `runs`. */
export interface Comparison extends Findings {
  runs: ComparedRun[];
  differences: SpecDifference[];
  /** The fits that would put all on their common period. */
  refits: { run: number; request: FitRequest }[];
}
