import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasValueAtRisk } from '../../engine/quantities.ts';
import { formatCount } from '../../views/format.ts';
import { dateSpan } from '../../views/periods.ts';
import { runKinds } from '../../views/run-kinds.ts';
import { describeColumns } from '../../views/setup/facts.ts';
import type { RunDetail, RunProgress } from '../../workspace/runs/types.ts';
import { call } from '../api/client.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Menu } from '../ui/Menu.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { saveDownload } from '../ui/save.ts';
import { Loaded } from '../ui/states.tsx';
import { ExtendRun } from './ExtendRun.tsx';
import { kindScreens } from './kinds.tsx';
import { CancelOrResume, CompareAndReport, DeleteRun, LabelRun } from './RunActions.tsx';
import { isActive, useHome } from './status.tsx';
import { Unfinished } from './Unfinished.tsx';
import { useMethod } from './use-method.ts';

interface ViewProps {
  detail: RunDetail;
  progress: RunProgress;
  tab?: string;
}

function RunView({ detail, progress, tab }: ViewProps): ReactNode {
  const { summary } = progress;
  const { run, kind, testFrom, portfolioTitle } = summary;
  const home = useHome(kind, portfolioTitle !== undefined);
  const { batch } = detail;
  const method = useMethod(summary);
  const asPortfolio = home.name === 'portfolio';
  const exportTable = useAction('exportTable', saveDownload);
  const exportSpec = useAction('exportSpec', saveDownload);
  const exportRun = useAction('exportRun', saveDownload);
  const title = (asPortfolio && portfolioTitle) || summary.title;
  const exports = [
    ...detail.exports.map(({ name, title }) => ({
      label: `${title} (CSV)`,
      action: () => exportTable.mutate({ run, table: name }),
    })),
    { label: 'Specification (JSON)', action: () => exportSpec.mutate({ run }) },
    ...(summary.status === 'done'
      ? [{ label: 'The run and its whole dataset (.volrun)', action: () => exportRun.mutate({ run }) }]
      : []),
  ];
  return (
    <Page
      title={summary.name ?? title}
      parent={
        batch
          ? { label: 'Batch', href: hrefTo('batches', batch) }
          : { label: home.label, href: hrefTo(home.name) }
      }
      subtitle={[
        ...(summary.name === undefined ? [] : [title]),
        ...(asPortfolio ? [summary.title] : []),
        detail.members.length > 0
          ? `Pool of ${formatCount(detail.members.length, 'model')}`
          : (method?.label ?? summary.method),
        summary.dataset,
        describeColumns(summary),
        dateSpan(summary),
        testFrom ? `tested from ${testFrom}` : formatCount(summary.observations, 'period'),
        ...(summary.imported ? ['imported'] : []),
      ].join(' · ')}
      actions={
        <>
          <CancelOrResume run={summary} />
          <ExtendRun detail={detail} />
          {detail.result && hasValueAtRisk(detail.result) && (
            <Button onClick={() => navigate(summary.columns.length > 1 ? 'portfolio' : 'risk', 'refit', run)}>
              Backtest this model
            </Button>
          )}
          <Button onClick={() => navigate(home.name, 'refit', run)}>{runKinds[kind].rerunLabel}</Button>
          <CompareAndReport run={summary} />
          <Menu icon={Download} items={exports}>
            Export
          </Menu>
          <LabelRun run={summary} />
          <DeleteRun run={summary} />
        </>
      }
    >
      <ErrorNotice error={exportTable.error ?? exportSpec.error ?? exportRun.error} />
      {summary.note && (
        <p className="run-note" role="note" tabIndex={0}>
          {summary.note}
        </p>
      )}
      {kindScreens[kind].dashboard({ detail, tab, asPortfolio }) ?? (
        <Unfinished detail={detail} progress={progress} />
      )}
    </Page>
  );
}

function RunWithProgress({ progress, tab }: Omit<ViewProps, 'detail'>): ReactNode {
  const { run, status } = progress.summary;
  // The detail is large, and changes only with the status.
  const detail = useQuery({
    queryKey: ['run', run, status],
    queryFn: () => call('run', { run }),
    placeholderData: keepPreviousData,
    structuralSharing: false,
  });
  return <Loaded query={detail}>{(data) => <RunView detail={data} progress={progress} tab={tab} />}</Loaded>;
}

export function RunPage({ run, tab }: { run: string; tab?: string }): ReactNode {
  const progress = useOperation(
    'runProgress',
    { run },
    {
      refetchInterval: ({ state }) => (state.data && isActive(state.data.summary) ? 500 : false),
    },
  );
  return <Loaded query={progress}>{(data) => <RunWithProgress progress={data} tab={tab} />}</Loaded>;
}
