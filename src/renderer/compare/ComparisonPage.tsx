import { useMutation } from '@tanstack/react-query';
import { FileText, ListChecks } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { optionFlag } from '../../engine/mention.ts';
import { comparisonSections } from '../../views/comparison/sections.ts';
import { formatCount } from '../../views/format.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { call } from '../api/client.ts';
import { queryClient, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { isActive, RunProgressBar } from '../runs/status.tsx';
import { Button } from '../ui/Button.tsx';
import { CommandText } from '../ui/CommandLine.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Loaded, Loading } from '../ui/states.tsx';
import { comparedPath } from './compared-path.ts';
import { RunPicker } from './RunPicker.tsx';
import { Blocks, SectionView } from '../ui/SectionView.tsx';

const POLL_MILLISECONDS = 700;

/** Starts the fits on the common period, and goes to their comparison. */
function RefitButton({ comparison: { runs, refits } }: { comparison: Comparison }): ReactNode {
  const refit = useMutation({
    async mutationFn() {
      const ids = runs.map(({ run }) => run);
      for (const { run, request } of refits) ids[run] = (await call('startFit', request)).run;
      await queryClient.invalidateQueries({ queryKey: ['runs'] });
      navigate('compare', ...ids);
    },
  });
  return (
    <>
      <Button disabled={refit.isPending} onClick={() => refit.mutate()}>
        Refit on the common period
      </Button>
      <ErrorNotice error={refit.error} />
    </>
  );
}

function Sections({
  comparison,
  onCommonPeriod,
}: {
  comparison: Comparison;
  onCommonPeriod(wanted: boolean): void;
}): ReactNode {
  const [recommendation, ...others] = useMemo(() => comparisonSections(comparison), [comparison]);
  const { runs, refits, shared } = comparison;
  const isApplied = shared.backtests?.applied;
  const offers = (shared.backtests || refits.length > 0) && (
    <div className="stack tight">
      {shared.backtests && (
        <Button onClick={() => onCommonPeriod(!isApplied)}>
          {isApplied ? 'Show their own periods' : 'Score on the common period'}
        </Button>
      )}
      {refits.length > 0 && <RefitButton comparison={comparison} />}
    </div>
  );
  const command = [
    'volscope compare',
    ...runs.map(({ run }) => run),
    ...(isApplied ? [optionFlag('commonPeriod')] : []),
  ];
  return (
    <div className="comparison stack">
      <section className="recommendation" aria-label={recommendation.title}>
        <Notice
          tone={comparison.recommendation.level}
          title={comparison.recommendation.headline}
          action={offers}
        >
          <Blocks blocks={recommendation.blocks.filter(({ kind }) => kind !== 'notice')} />
        </Notice>
      </section>
      <nav className="row" aria-label="Sections">
        {others.map(({ name, title }) => (
          <Button
            key={name}
            variant="quiet"
            onClick={() => document.getElementById(`section-${name}`)?.scrollIntoView()}
          >
            {title}
          </Button>
        ))}
      </nav>
      {others.map((section) => (
        <SectionView key={section.name} section={section} />
      ))}
      <Panel title="Command line" subtitle="Repeats this comparison">
        <CommandText command={command.join(' ')} />
      </Panel>
    </div>
  );
}

function Waiting({ runs }: { runs: RunSummary[] }): ReactNode {
  return (
    <Panel
      title={`Waiting for ${formatCount(runs.length, 'run')}`}
      subtitle="The comparison follows by itself"
    >
      {runs.map((run) => (
        <div key={run.run} className="row spread">
          {run.name || run.title}
          <RunProgressBar run={run} />
        </div>
      ))}
    </Panel>
  );
}

export function ComparisonPage({ runs, commonPeriod }: { runs: string[]; commonPeriod: boolean }): ReactNode {
  const [isChoosing, setChoosing] = useState(false);
  const underWay = (all: RunSummary[] = []): RunSummary[] =>
    all.filter((run) => runs.includes(run.run) && isActive(run));
  const list = useOperation(
    'runs',
    { chosen: runs },
    { refetchInterval: ({ state }) => underWay(state.data).length > 0 && POLL_MILLISECONDS },
  );
  const waiting = underWay(list.data);
  // Never kept, since names and statuses change. The server remembers the slow part.
  const query = useOperation(
    'compare',
    { runs, commonPeriod },
    { enabled: list.isFetchedAfterMount && waiting.length === 0, gcTime: 0 },
  );
  if (isChoosing) return <RunPicker chosen={runs} onClose={() => setChoosing(false)} />;

  const actions = (
    <>
      <Button icon={ListChecks} onClick={() => setChoosing(true)}>
        Change runs
      </Button>
      <a className="button primary" href={hrefTo('reports', ...comparedPath(runs, commonPeriod))}>
        <FileText aria-hidden />
        Report
      </a>
    </>
  );
  const body = query.isPending ? (
    <Loading label="Comparing. Marginal likelihoods take some seconds for each fit." />
  ) : (
    <Loaded query={query}>
      {(comparison) => (
        <Sections
          comparison={comparison}
          onCommonPeriod={(wanted) => navigate('compare', ...comparedPath(runs, wanted))}
        />
      )}
    </Loaded>
  );
  return (
    <Page
      title={formatCount(runs.length, 'run')}
      parent={{ label: 'Compare', href: hrefTo('compare') }}
      actions={actions}
    >
      {waiting.length > 0 ? <Waiting runs={waiting} /> : body}
    </Page>
  );
}
