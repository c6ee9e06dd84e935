import { useState, type ComponentType, type ReactNode } from 'react';
import { formatLevel } from '../../views/backtest/risk-figures.ts';
import { hrefTo } from '../frame/route.ts';
import { SetupTab } from '../runs/SetupTab.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Page.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { ErrorBoundary } from '../ui/states.tsx';
import type { BacktestProps } from './backtest-props.ts';
import { BreachesTab, TestsTab, WindowsTab, YearsTab } from './detail-tabs.tsx';
import { DiagnosisPanel } from './DiagnosisPanel.tsx';
import { RiskOverview } from './RiskOverview.tsx';
import { ShownRun } from '../ui/TablePanel.tsx';
import { Warnings } from '../ui/Warnings.tsx';

const tabs: { name: string; label: string; Content: ComponentType<BacktestProps>; byLevel?: true }[] = [
  { name: 'overview', label: 'Overview', Content: RiskOverview, byLevel: true },
  { name: 'tests', label: 'Tests', Content: TestsTab, byLevel: true },
  { name: 'breaches', label: 'Breaches', Content: BreachesTab, byLevel: true },
  { name: 'years', label: 'Years', Content: YearsTab },
  { name: 'refits', label: 'Refits', Content: WindowsTab },
  { name: 'setup', label: 'Model and data', Content: SetupTab },
];

export function BacktestDashboard({
  detail,
  backtest,
  tab,
}: Omit<BacktestProps, 'level'> & { tab?: string }): ReactNode {
  const { verdict, warnings, evaluation, portfolio } = backtest;
  const [chosen, choose] = useState(0);
  const { name, Content, byLevel } = tabs.find((candidate) => candidate.name === tab) ?? tabs[0];
  const levels = evaluation.levels.map(({ level }, value) => ({ value, label: formatLevel(level) }));
  return (
    <>
      <Notice tone={verdict.level} title={verdict.headline}>
        {verdict.detail}
      </Notice>
      <DiagnosisPanel detail={detail} backtest={backtest} />
      <Warnings warnings={warnings} told={verdict.detail} />
      {portfolio && (
        <p className="muted">
          <a href={hrefTo('portfolio', detail.summary.run)}>Portfolio: {portfolio.title}</a>.{' '}
          {portfolio.scoredReturn}
          {backtest.options.var === 'normal' &&
            ' They come from a normal law with the model’s mean and variance.'}
        </p>
      )}
      <div className="tab-bar">
        <Tabs
          label="Results"
          tabs={tabs}
          current={name}
          hrefOf={(other) => hrefTo('risk', detail.summary.run, other)}
        />
        {byLevel && levels.length > 1 && (
          <div className="row">
            <span className="muted small">Level</span>
            <Segmented label="Level" value={chosen} choices={levels} onChange={choose} />
          </div>
        )}
      </div>
      <ErrorBoundary key={name}>
        <ShownRun value={detail.summary.run}>
          <Content detail={detail} backtest={backtest} level={evaluation.levels[chosen]} />
        </ShownRun>
      </ErrorBoundary>
    </>
  );
}
