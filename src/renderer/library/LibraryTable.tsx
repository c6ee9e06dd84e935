import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount, formatFixed } from '../../views/format.ts';
import type { RunQuery } from '../../workspace/runs/query.ts';
import type { RunListing, RunSummary } from '../../workspace/runs/types.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from '../ui/Button.tsx';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { localMoment } from '../ui/dates.ts';
import { ErrorNotice } from '../ui/Notice.tsx';
import { saveDownload } from '../ui/save.ts';
import { nameOf } from './actions.ts';
import { TickedActions, TickedDeletedActions } from './TickedActions.tsx';

/** A little more than fills the window, since drawing rows is most of the time that a list takes to open. */
export const FIRST_ROWS = 20;
const MORE_ROWS = 100;

export interface RunColumn extends TableColumn<RunSummary> {
  sort?: RunQuery['sort'];
}

interface Props {
  label: string;
  columns: RunColumn[];
  query: RunQuery;
  listing: RunListing;
  onChange(changes: RunQuery): void;
}

const restorableUntil: RunColumn = {
  heading: 'Restorable until',
  kind: 'figure',
  cell: (run) => localMoment(run.restorableUntil ?? ''),
};

function sortable(column: RunColumn, { query, onChange }: Props): RunColumn {
  const { sort, kind } = column;
  if (!sort) return column;
  const isCurrent = sort === (query.sort ?? 'started');
  const direction = (kind === 'figure') === Boolean(query.reverse) ? 'ascending' : 'descending';
  return {
    ...column,
    sorted: isCurrent ? direction : undefined,
    onSort: () => onChange({ sort, reverse: isCurrent && !query.reverse }),
  };
}

export function LibraryTable(props: Props): ReactNode {
  const { label, query, listing, onChange } = props;
  const { runs, matching } = listing;
  const [ids, setIds] = useState<string[]>([]);
  const save = useAction('exportRunList', saveDownload);
  // Only runs in sight count as ticked, so that no action reaches one that a filter hides.
  const byId = new Map(runs.map((run) => [run.run, run]));
  const ticked = ids.flatMap((id) => byId.get(id) ?? []);

  const [first, ...others] = props.columns.map((column) =>
    query.deleted && column.kind === 'actions' ? restorableUntil : sortable(column, props),
  );
  const withTicks: RunColumn = {
    ...first,
    beforeHeading: (
      <input
        type="checkbox"
        aria-label="Tick all that are shown"
        checked={ticked.length === runs.length}
        onChange={({ target }) => setIds(target.checked ? [...byId.keys()] : [])}
      />
    ),
    cell: (run) => (
      <div className="tickable">
        <input
          type="checkbox"
          aria-label={`Tick ${nameOf(run)}, run ${run.run}`}
          checked={ids.includes(run.run)}
          onChange={({ target }) =>
            setIds(target.checked ? [...ids, run.run] : ids.filter((id) => id !== run.run))
          }
        />
        <div>{first.cell(run)}</div>
      </div>
    ),
  };

  return (
    <div className="panel library">
      <div className="panel-header">
        <div className="row">
          {query.deleted ? <TickedDeletedActions ticked={ticked} /> : <TickedActions ticked={ticked} />}
        </div>
        <div className="row muted" role="status">
          {ticked.length > 0 && `${formatFixed(ticked.length)} ticked of `}
          {formatCount(matching, 'run')}
          <Button
            variant="quiet"
            icon={Download}
            aria-label={`Save as CSV: ${label}`}
            onClick={() => save.mutate({ ...query, limit: undefined })}
          />
        </div>
      </div>
      <ErrorNotice error={save.error} />
      {runs.length === 0 ? (
        <p className="state muted">No {query.deleted && 'deleted '}run matches.</p>
      ) : (
        <DataTable
          tall
          whole
          label={label}
          columns={[withTicks, ...others]}
          rows={runs}
          keyOf={({ run }) => run}
        />
      )}
      {matching > runs.length && (
        <div className="panel-body row muted">
          {formatFixed(runs.length)} of {formatFixed(matching)} runs
          <Button onClick={() => onChange({ limit: runs.length + MORE_ROWS })}>Show more</Button>
        </div>
      )}
    </div>
  );
}
