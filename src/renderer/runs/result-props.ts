import type { FitResult } from '../../engine/result.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';

/** What every part of a finished run's dashboard is given. */
export interface ResultProps {
  detail: RunDetail;
  result: FitResult;
}
