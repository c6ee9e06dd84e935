import { GitCompareArrows } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { formatCount } from '../../views/format.ts';
import { useAction } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { runColumns } from '../runs/RunList.tsx';
import { isActive } from '../runs/status.tsx';
import { Button } from '../ui/Button.tsx';
import { DataTable } from '../ui/DataTable.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveDownload } from '../ui/save.ts';
import { SaveButton } from '../ui/TablePanel.tsx';
import { Loaded } from '../ui/states.tsx';
import { nameOf } from './actions.ts';
import { useRunList } from './Library.tsx';

const columns = [runColumns.model, runColumns.data, runColumns.status, runColumns.took, runColumns.actions];

/** Follows the runs of a set, and gives way to their comparison once all are done. */
export function SetProgress({ ids }: { ids: string[] }): ReactNode {
  const listing = useRunList({ ids });
  const save = useAction('exportRunList', saveDownload);
  const runs = ids.flatMap((id) => listing.data?.runs.find(({ run }) => run === id) ?? []);
  const done = runs.filter(({ status }) => status === 'done').map(({ run }) => run);
  const destination = done.length > 1 && done.length === runs.length ? hrefTo('compare', ...done) : undefined;
  useEffect(() => {
    // Replaced, or the back button would lead straight to the comparison again.
    if (destination) location.replace(destination);
  }, [destination]);
  return (
    <Page
      title={`${formatCount(runs.length || ids.length, 'model')} on the same data`}
      parent={{ label: 'Runs', href: hrefTo('runs') }}
      subtitle="Their comparison opens when all are done. They carry on if you leave this page"
      actions={
        <Button
          variant={runs.some(isActive) ? undefined : 'primary'}
          icon={GitCompareArrows}
          disabled={done.length < 2}
          onClick={() => navigate('compare', ...done)}
        >
          Compare those that are done
        </Button>
      }
    >
      {runs
        .filter(({ error }) => error !== undefined)
        .map((run) => (
          <Notice key={run.run} tone="bad" title={`${nameOf(run)} failed`}>
            {run.error}
          </Notice>
        ))}
      <Loaded query={listing}>
        {() => (
          <Panel
            flush
            title="Runs"
            subtitle={`${done.length} of ${runs.length} done`}
            actions={<SaveButton title="Runs" onSave={() => save.mutate({ ids })} />}
          >
            <DataTable tall label="Runs" columns={columns} rows={runs} keyOf={({ run }) => run} />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
