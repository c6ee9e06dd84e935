import { FastForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasValueAtRisk, seriesAbout, topics } from '../../engine/quantities.ts';
import { topicsOf } from '../../views/fit/topics.ts';
import { useAction } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Tabs } from '../ui/Page.tsx';
import { ErrorBoundary } from '../ui/states.tsx';
import { Warnings } from '../ui/Warnings.tsx';
import { CorrelationsTab } from './CorrelationsTab.tsx';
import { ChainsTab, PosteriorTab } from './draws-tabs.tsx';
import { ForecastTab } from './ForecastTab.tsx';
import { OutlookTab } from './OutlookTab.tsx';
import { OverviewTab } from './OverviewTab.tsx';
import { ResidualsTab } from './ResidualsTab.tsx';
import type { ResultProps } from './result-props.ts';
import { SetupTab } from './SetupTab.tsx';
import { TopicTab } from './TopicTab.tsx';

type Tab = { name: string; label: string; content: ReactNode };

function tabsOf(props: ResultProps): Tab[] {
  const { detail, result } = props;
  const tab = (name: string, label: string, content: ReactNode): Tab[] =>
    content ? [{ name, label, content }] : [];
  const hasDraws = Boolean(result.draws?.names.length);
  return [
    tab('overview', 'Overview', <OverviewTab {...props} />),
    ...topicsOf(result).map((topic) =>
      tab(topic, topics[topic].title, <TopicTab topic={topic} {...props} />),
    ),
    tab('correlations', 'Correlations', detail.hasCorrelations && <CorrelationsTab {...props} />),
    tab('chains', 'Chains', hasDraws && <ChainsTab {...props} />),
    tab('posterior', 'Posterior', hasDraws && <PosteriorTab {...props} />),
    tab('residuals', 'Residuals', seriesAbout('residuals', result).length > 0 && <ResidualsTab {...props} />),
    tab(
      'forecast',
      'Forecast',
      hasValueAtRisk(result) ? <ForecastTab {...props} /> : <OutlookTab {...props} />,
    ),
    tab('setup', 'Model and data', <SetupTab {...props} />),
  ].flat();
}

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
        {verdict.detail}
      </Notice>
      <ErrorNotice error={start.error} />
    </>
  );
}

export function Dashboard({ tab, ...props }: ResultProps & { tab?: string }): ReactNode {
  const { verdict, warnings } = props.result;
  const tabs = tabsOf(props);
  const { name, content } = tabs.find((candidate) => candidate.name === tab) ?? tabs[0];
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
      <ErrorBoundary key={name}>{content}</ErrorBoundary>
    </>
  );
}
