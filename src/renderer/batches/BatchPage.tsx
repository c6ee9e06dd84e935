import { keepPreviousData } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import type { BatchFlag, BatchQuery, BatchView } from '../../workspace/batches/types.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo } from '../frame/route.ts';
import { RunProgressBar, statuses } from '../runs/status.tsx';
import { CommandLine } from '../ui/CommandLine.tsx';
import { Menu } from '../ui/Menu.tsx';
import { FilterBox } from '../ui/NamePicker.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { FoldedPanel, Sentences } from '../ui/Panel.tsx';
import { saveDownload } from '../ui/save.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { Loaded } from '../ui/states.tsx';
import { BatchTable, flagBadges, type BatchProps } from './BatchTable.tsx';
import { CancelOrResumeBatch, DeleteBatch } from './actions.tsx';
import './batches.css';

export const POLL_MILLISECONDS = 1000;

const flagHelp: Record<BatchFlag, string> = {
  failed: 'The series has no result.',
  'not-converged':
    "Its chains cannot be trusted yet, or no estimate was found. In a backtest, some window's fit failed or did not converge.",
  'failed-coverage':
    "Kupiec's or Christoffersen's test rejects a VaR at 5%, after allowing for their number within the series, or the run's verdict is bad. Up to about one right series in twenty fails by chance.",
  caution:
    "Its run's verdict has another doubt, or it was read differently from most series, or ends on another date.",
};

const flags = Object.keys(flagBadges) as BatchFlag[];

/** A sorting outlasts a visit to one of its runs. */
const lastQueries = new Map<string, BatchQuery>();

function Standing({ view }: { view: BatchView }): ReactNode {
  const { status, counts, flagged, error } = view;
  const all = `${formatFixed(counts.series)} series`;
  if (status === 'running') {
    return (
      <Notice tone="info" title="Under way" action={<RunProgressBar run={view} />}>
        It carries on if you leave this page. Each result can be opened as soon as it is listed.
      </Notice>
    );
  }
  if (status !== 'done' || counts.left > 0) {
    const { label, tone } = statuses[status === 'done' ? 'cancelled' : status];
    return (
      <Notice tone={tone} title={`${label}, with ${formatFixed(counts.left)} of ${all} left`}>
        {error} Resume carries on to the same results as if it had never stopped.
      </Notice>
    );
  }
  if (flagged.any === 0)
    return <Notice tone="good" title={`No flag on any of ${formatFixed(counts.done)} results`} />;
  const found = flags.filter((flag) => flagged[flag] > 0);
  return (
    <Notice
      tone="caution"
      title={`${formatFixed(flagged.any)} of ${all} ${flagged.any === 1 ? 'needs' : 'need'} a look`}
    >
      {found.map((flag) => `${flagBadges[flag].label}: ${formatFixed(flagged[flag])}`).join('. ')}.
      {flagged['failed-coverage'] > 0 &&
        ' Up to about one right VaR model in twenty fails coverage by chance.'}
    </Notice>
  );
}

function BatchResults({ view, query, onChange }: BatchProps): ReactNode {
  const { batch, counts, flagged, testFrom } = view;
  const save = useAction('exportBatch', saveDownload);
  const formats = (['csv', 'json'] as const).map((format) => ({
    label: `${view.rows.length < counts.series ? 'These rows' : 'The table'} (${format.toUpperCase()})`,
    action: () => save.mutate({ batch, format, ...query }),
  }));
  const filters = [
    { value: undefined, label: `All (${formatFixed(counts.series)})` },
    { value: 'any' as const, label: `Flagged (${formatFixed(flagged.any)})` },
    ...flags
      .filter((flag) => flagged[flag] > 0 || flag === query.flagged)
      .map((flag) => ({ value: flag, label: `${flagBadges[flag].label} (${formatFixed(flagged[flag])})` })),
  ];
  return (
    <Page
      title={view.title}
      parent={{ label: 'Batches', href: hrefTo('batches') }}
      subtitle={[
        view.dataset,
        `${formatFixed(counts.series)} series`,
        view.method,
        testFrom ? `each tested from ${testFrom}` : 'each fitted alone',
      ].join(' · ')}
      actions={
        <>
          <CancelOrResumeBatch batch={view} />
          <Menu icon={Download} items={formats}>
            Export
          </Menu>
          <DeleteBatch batch={view} />
        </>
      }
    >
      <ErrorNotice error={save.error} />
      <Standing view={view} />
      <div className="panel batch">
        <div className="panel-header">
          <Segmented<BatchQuery['flagged']>
            label="Series shown"
            value={query.flagged}
            choices={filters}
            onChange={(chosen) => onChange({ flagged: chosen })}
          />
          <FilterBox
            label="Filter the series"
            value={query.search ?? ''}
            onChange={(search) => onChange({ search })}
          />
        </div>
        <BatchTable view={view} query={query} onChange={onChange} />
      </div>
      <FoldedPanel title="What the flags and columns mean">
        <Sentences
          items={[
            ...flags.map((flag) => `${flagBadges[flag].label}: ${flagHelp[flag]}`),
            ...view.columns
              .filter(({ isDetail }) => !isDetail)
              .map(({ heading, help }) => `${heading}: ${help}`),
          ]}
        />
      </FoldedPanel>
      <CommandLine command={view.commandLine} />
    </Page>
  );
}

export function BatchPage({ batch }: { batch: string }): ReactNode {
  const [query, setQuery] = useState(lastQueries.get(batch) ?? {});
  const view = useOperation(
    'batch',
    { batch, ...query },
    {
      placeholderData: keepPreviousData,
      refetchInterval: ({ state }) => state.data?.status === 'running' && POLL_MILLISECONDS,
    },
  );
  function change(changes: BatchQuery): void {
    lastQueries.set(batch, { ...query, ...changes });
    setQuery({ ...query, ...changes });
  }
  return (
    <Loaded query={view}>{(data) => <BatchResults view={data} query={query} onChange={change} />}</Loaded>
  );
}
