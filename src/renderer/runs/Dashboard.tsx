import { FastForward } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { factorSeries } from '../../views/fit/factors.ts';
import { isLearnt } from '../../views/fit/learning.ts';
import { isOfRisk } from '../../views/fit/results.ts';
import { isPanic, isPit } from '../../engine/result.ts';
import { useAction } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { withFieldNames } from '../ui/field-names.ts';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Page.tsx';
import { ErrorBoundary } from '../ui/states.tsx';
import { Warnings } from '../ui/Warnings.tsx';
import { CorrelationsTab } from './CorrelationsTab.tsx';
import { ChainsTab, PosteriorTab } from './draws-tabs.tsx';
import { FactorsTab } from './FactorsTab.tsx';
import { ForecastTab } from './ForecastTab.tsx';
import { LearningTab } from './LearningTab.tsx';
import { OutlookTab } from './OutlookTab.tsx';
import { OverviewTab } from './OverviewTab.tsx';
import { PanicsTab } from './PanicsTab.tsx';
import { ResidualsTab } from './ResidualsTab.tsx';
import type { ResultProps } from './result-props.ts';
import { SetupTab } from './SetupTab.tsx';

interface DashboardTab {
  name: string;
  label: string;
  Content: ComponentType<ResultProps>;
  appliesTo?(props: ResultProps): boolean;
}

const hasDraws = ({ result }: ResultProps): boolean => Boolean(result.draws?.names.length);

const dashboardTabs: DashboardTab[] = [
  { name: 'overview', label: 'Overview', Content: OverviewTab },
  {
    name: 'factors',
    label: 'Factors',
    Content: FactorsTab,
    appliesTo: ({ result }) => factorSeries(result).length > 0,
  },
  {
    name: 'correlations',
    label: 'Correlations',
    Content: CorrelationsTab,
    appliesTo: ({ detail }) => detail.hasCorrelations,
  },
  {
    name: 'panics',
    label: 'Panics',
    Content: PanicsTab,
    appliesTo: ({ result }) => result.series.some(isPanic),
  },
  {
    name: 'learning',
    label: 'Learning',
    Content: LearningTab,
    appliesTo: ({ result }) => result.series.some(isLearnt),
  },
  { name: 'chains', label: 'Chains', Content: ChainsTab, appliesTo: hasDraws },
  { name: 'posterior', label: 'Posterior', Content: PosteriorTab, appliesTo: hasDraws },
  {
    name: 'residuals',
    label: 'Residuals',
    Content: ResidualsTab,
    appliesTo: ({ result }) => result.series.some(isPit),
  },
  {
    name: 'forecast',
    label: 'Forecast',
    Content: ForecastTab,
    appliesTo: ({ result }) => isOfRisk(result),
  },
  { name: 'forecast', label: 'Forecast', Content: OutlookTab, appliesTo: ({ result }) => !isOfRisk(result) },
  { name: 'setup', label: 'Model and data', Content: SetupTab },
];

function VerdictNotice({ detail: { request }, result: { verdict } }: ResultProps): ReactNode {
  const start = useAction('startFit', ({ run }) => navigate('runs', run));
  const runLonger = (): void =>
    start.mutate({ ...request, settings: { ...request.settings, ...verdict.betterSettings } });
  return (
    <>
      <Notice
        tone={verdict.level}
        title={verdict.headline}
        action={
          verdict.betterSettings && (
            <Button variant="primary" icon={FastForward} disabled={start.isPending} onClick={runLonger}>
              Run longer
            </Button>
          )
        }
      >
        {withFieldNames(verdict.detail)}
      </Notice>
      <ErrorNotice error={start.error} />
    </>
  );
}

export function Dashboard({ tab, ...props }: ResultProps & { tab?: string }): ReactNode {
  const { verdict, warnings } = props.result;
  const tabs = dashboardTabs.filter(({ appliesTo }) => appliesTo?.(props) ?? true);
  const { name, Content } = tabs.find((candidate) => candidate.name === tab) ?? tabs[0];
  return (
    <>
      <VerdictNotice {...props} />
      <Warnings warnings={warnings.filter((warning) => !warning.startsWith(verdict.headline))} />
      <Tabs
        label="Results"
        tabs={tabs}
        current={name}
        hrefOf={(other) => hrefTo('runs', props.detail.summary.run, other)}
      />
      <ErrorBoundary key={name}>
        <Content {...props} />
      </ErrorBoundary>
    </>
  );
}
