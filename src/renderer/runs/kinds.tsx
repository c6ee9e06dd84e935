// The components that each kind of run has of its own.
import type { ReactNode } from 'react';
import { runKindOf, type RunKind } from '../../views/run-kinds.ts';
import type { RunDetail } from '../../workspace/runs/types.ts';
import { BacktestSection } from '../fit/BacktestSection.tsx';
import type { DescribedDraft, DraftProps } from '../fit/draft.ts';
import { PortfolioSection } from '../fit/PortfolioSection.tsx';
import { PortfolioDashboard } from '../portfolio/PortfolioDashboard.tsx';
import { BacktestDashboard } from '../risk/BacktestDashboard.tsx';
import { Dashboard } from './Dashboard.tsx';

interface SectionsProps extends DraftProps {
  described: DescribedDraft;
  needsPortfolio?: boolean;
  /** Each column is taken alone, as in a batch, however many are chosen. */
  isOneSeries?: boolean;
}

interface KindScreens {
  /** The sections of a form for its own options. */
  sections?(props: SectionsProps): ReactNode;
  /** Nothing until the run is done. */
  dashboard(props: { detail: RunDetail; tab?: string; asPortfolio: boolean }): ReactNode;
}

export const kindScreens: Record<RunKind, KindScreens> = {
  fit: {
    dashboard: ({ detail, tab }) =>
      detail.result && <Dashboard detail={detail} result={detail.result} tab={tab} />,
  },
  backtest: {
    sections: ({ needsPortfolio, isOneSeries, ...props }) => (
      <>
        {!isOneSeries && (needsPortfolio || Number(props.described.columns?.length) > 1) && (
          <PortfolioSection {...props} />
        )}
        <BacktestSection {...props} />
      </>
    ),
    dashboard({ detail, tab, asPortfolio }) {
      const { backtest } = detail;
      if (asPortfolio && backtest?.portfolio)
        return (
          <PortfolioDashboard detail={detail} backtest={backtest} portfolio={backtest.portfolio} tab={tab} />
        );
      return backtest && <BacktestDashboard detail={detail} backtest={backtest} tab={tab} />;
    },
  },
};

export function KindSections(props: SectionsProps): ReactNode {
  return kindScreens[runKindOf(props.draft)].sections?.(props);
}
