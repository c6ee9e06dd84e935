import type { BacktestResult, LevelEvaluation } from '../../engine/risk/backtest-types.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';

/** What every part of a finished backtest's page is given. */
export interface BacktestProps {
  detail: RunDetail;
  backtest: BacktestResult;
  /** The evaluation at the level that the user is looking at. */
  level: LevelEvaluation;
}
