import { GitCompareArrows } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import { MIN_RUNS, MAX_RUNS } from '../../engine/compare/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { isSought, useChoosableRuns } from '../library/choosable.tsx';
import { runColumns } from '../runs/RunList.tsx';
import { Button } from '../ui/Button.tsx';
import { DataTable, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { FilterBox } from '../ui/NamePicker.tsx';
import { Page } from '../ui/Page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';

const MAX_LISTED = 100;

interface Props {
  chosen: string[];
  /** Called once the user has chosen, and when they go back without choosing. */
  onClose?(): void;
}

export function RunPicker({ chosen, onClose }: Props): ReactNode {
  const [wanted, setWanted] = useState(chosen);
  const [filter, setFilter] = useState('');
  const { query, source } = useChoosableRuns(wanted);
  const runs = query.data;
  if (!runs) return <Loaded query={query}>{() => null}</Loaded>;
  const ticked = wanted.filter((id) => runs.some(({ run }) => run === id));
  const choice: TableColumn<RunSummary> = {
    heading: 'Run',
    cell: ({ run, name, title, kind, method, portfolioTitle }) => (
      <label className="check compare-choice">
        <input
          type="checkbox"
          checked={ticked.includes(run)}
          disabled={!ticked.includes(run) && ticked.length >= MAX_RUNS}
          onChange={({ target }) =>
            setWanted(target.checked ? [...ticked, run] : ticked.filter((id) => id !== run))
          }
        />
        <span>
          <TwoLines below={[name && title, portfolioTitle ?? kind, method, run].filter(Boolean).join(' · ')}>
            <span className="row-title">{name || title}</span>
          </TwoLines>
        </span>
      </label>
    ),
  };
  const shown = [runColumns.data, runColumns.status, runColumns.started];
  const sought = runs.filter((run) => isSought(run, filter));
  const listed = new Set(sought.slice(0, MAX_LISTED));
  const compare = (): void => {
    navigate('compare', ...ticked);
    onClose?.();
  };
  const actions = (
    <>
      <span className="muted" role="status">
        {ticked.length} chosen
      </span>
      {onClose && <Button onClick={onClose}>Back</Button>}
      <Button
        variant="primary"
        icon={GitCompareArrows}
        disabled={ticked.length < MIN_RUNS || ticked.length > MAX_RUNS}
        onClick={compare}
      >
        Compare
      </Button>
    </>
  );
  const isPossible = runs.length >= MIN_RUNS || Boolean(source);
  return (
    <Page
      title="Compare"
      subtitle={`Choose ${MIN_RUNS} to ${MAX_RUNS} runs. Fits are ranked against fits of the same data, and backtests against backtests.`}
      actions={isPossible && actions}
    >
      {isPossible ? (
        <div className="panel">
          <div className="panel-header">
            <FilterBox label="Filter runs" value={filter} onChange={setFilter} />
            {sought.length > MAX_LISTED && (
              <span className="muted small">
                The newest {MAX_LISTED} of {formatFixed(sought.length)}
              </span>
            )}
            {source}
          </div>
          <DataTable
            tall
            label="Runs to compare"
            columns={[choice, ...shown]}
            rows={runs.filter((run) => ticked.includes(run.run) || listed.has(run))}
            keyOf={({ run }) => run}
          />
        </div>
      ) : (
        <Empty
          title="A comparison needs two runs"
          action={
            <a className="button primary" href={hrefTo('runs', 'new')}>
              New fit
            </a>
          }
        >
          Fit or backtest two models on the same data, then choose them here.
        </Empty>
      )}
    </Page>
  );
}
