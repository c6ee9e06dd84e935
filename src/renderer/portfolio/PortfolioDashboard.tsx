import { ShieldCheck } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { portfolioVerdict } from '../../engine/risk/portfolio/verdict.ts';
import { hrefTo } from '../frame/route.ts';
import { Warnings } from '../ui/Warnings.tsx';
import { SetupTab } from '../runs/SetupTab.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Page.tsx';
import { ErrorBoundary } from '../ui/states.tsx';
import { ShownRun } from '../ui/TablePanel.tsx';
import { HoldingsTab, PerformanceTab } from './history-tabs.tsx';
import type { PortfolioProps } from './portfolio-props.ts';
import { TodayTab } from './TodayTab.tsx';

const tabs: { name: string; label: string; Content: ComponentType<PortfolioProps> }[] = [
  { name: 'performance', label: 'Performance', Content: PerformanceTab },
  { name: 'holdings', label: 'Holdings', Content: HoldingsTab },
  { name: 'today', label: 'Today’s weights', Content: TodayTab },
  { name: 'setup', label: 'Model and data', Content: SetupTab },
];

export function PortfolioDashboard({ tab, ...props }: PortfolioProps & { tab?: string }): ReactNode {
  const { detail, backtest, portfolio } = props;
  const { run } = detail.summary;
  const verdict = portfolioVerdict(portfolio);
  const { name, Content } = tabs.find((candidate) => candidate.name === tab) ?? tabs[0];
  const toRisk = (
    <a className="button" href={hrefTo('risk', run)}>
      <ShieldCheck aria-hidden />
      VaR and ES
    </a>
  );
  return (
    <>
      <Notice tone={verdict.level} title={verdict.headline}>
        {verdict.detail}
      </Notice>
      <Notice tone={backtest.verdict.level} title={backtest.verdict.headline} action={toRisk} />
      <Warnings warnings={backtest.warnings} told={verdict.detail} />
      <Tabs label="Results" tabs={tabs} current={name} hrefOf={(other) => hrefTo('portfolio', run, other)} />
      <ErrorBoundary key={name}>
        <ShownRun value={run}>
          <Content {...props} />
        </ShownRun>
      </ErrorBoundary>
    </>
  );
}
