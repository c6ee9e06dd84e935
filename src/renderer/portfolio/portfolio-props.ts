import type { BacktestResult } from '../../engine/risk/backtest-types.ts';
import type { PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';

/** What every part of a finished portfolio's page is given. */
export interface PortfolioProps {
  detail: RunDetail;
  backtest: BacktestResult;
  portfolio: PortfolioResult;
}
