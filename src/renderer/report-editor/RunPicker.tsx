import { useState, type ReactNode } from 'react';
import { runKinds } from '../../views/run-kinds.ts';
import { describeColumns } from '../../views/setup/facts.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { isSought } from '../library/choosable.tsx';
import { FilterBox } from '../ui/NamePicker.tsx';
import { Panel } from '../ui/Panel.tsx';

const FEW_RUNS = 5;

const nameOf = ({ name, title, portfolioTitle }: RunSummary): string =>
  name ?? (portfolioTitle ? `${portfolioTitle}: ${title}` : title);
const detailsOf = (run: RunSummary): string =>
  [runKinds[run.kind].label, run.dataset, describeColumns(run), run.run].join(' · ');

interface Props {
  runs: RunSummary[];
  chosen: string[];
  source: ReactNode;
  onChange(chosen: string[]): void;
}

export function RunPicker({ runs, chosen, source, onChange }: Props): ReactNode {
  const [filter, setFilter] = useState('');
  // Those chosen on arrival come first, to be in view. Later ticks move nothing.
  const [first] = useState(chosen);
  const shown = runs
    .toSorted((a, b) => Number(first.includes(b.run)) - Number(first.includes(a.run)))
    .filter((run) => chosen.includes(run.run) || isSought(run, filter));
  return (
    <Panel
      flush
      title="Runs"
      subtitle={chosen.length > 0 ? `${chosen.length} chosen` : undefined}
      actions={
        runs.length > FEW_RUNS && <FilterBox label="Filter runs" value={filter} onChange={setFilter} />
      }
    >
      {source && <div className="report-source">{source}</div>}
      <div className="report-runs" role="group" aria-label="Runs">
        {shown.map((run) => (
          <label key={run.run} className="check">
            <input
              type="checkbox"
              checked={chosen.includes(run.run)}
              onChange={({ target }) =>
                onChange(target.checked ? [...chosen, run.run] : chosen.filter((other) => other !== run.run))
              }
            />
            <span>
              {nameOf(run)} <span className="muted small">{detailsOf(run)}</span>
            </span>
          </label>
        ))}
        {shown.length === 0 && <p className="muted">No run matches.</p>}
      </div>
    </Panel>
  );
}
