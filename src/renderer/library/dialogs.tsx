import { useState, type ReactNode } from 'react';
import { formatCount } from '../../views/format.ts';
import { MAX_RUNS } from '../../engine/compare/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useAction } from '../api/hooks.ts';
import { navigate } from '../frame/route.ts';
import { describeColumns } from '../../views/setup/facts.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { CheckListField, TextField } from '../ui/fields.tsx';
import { nameOf } from './actions.ts';
import { useChoosableRuns } from './choosable.tsx';

interface Props {
  run: RunSummary;
  onClose(): void;
}

const MAX_OFFERED = 50;

export function LabelDialog({ run, onClose }: Props): ReactNode {
  const [name, setName] = useState(run.name ?? '');
  const [note, setNote] = useState(run.note ?? '');
  const label = useAction('labelRun', onClose);
  return (
    <Dialog
      title="Name and note"
      confirmLabel="Save"
      request={label}
      onConfirm={() => label.mutate({ run: run.run, name, note })}
      onClose={onClose}
    >
      <TextField label="Name" placeholder={run.title} value={name} onChange={setName} />
      <div className="field">
        <label className="field-label" htmlFor="run-note">
          Note
        </label>
        <textarea
          id="run-note"
          className="prose"
          rows={5}
          value={note}
          onChange={(event) => setNote(event.target.value)}
        />
      </div>
    </Dialog>
  );
}

export function PurgeDialog({ runs, onClose }: { runs: string[]; onClose(): void }): ReactNode {
  const purge = useAction('purgeRuns', onClose);
  return (
    <Dialog
      title={`Delete ${formatCount(runs.length, 'run')} for good?`}
      confirmLabel="Delete for good"
      destructive
      request={purge}
      onConfirm={() => purge.mutate({ runs })}
      onClose={onClose}
    >
      <p>This cannot be undone. Datasets that you have not deleted stay.</p>
    </Dialog>
  );
}

export function CompareDialog({ run, onClose }: Props): ReactNode {
  const [chosen, setChosen] = useState<string[]>([]);
  const [error, setError] = useState<Error | null>(null);
  const likeness = ({ dataset, columns, kind }: RunSummary): number =>
    2 * Number(columns.join() === run.columns.join()) +
    4 * Number(dataset === run.dataset) +
    Number(kind === run.kind);
  const {
    query: { data: runs },
    source,
  } = useChoosableRuns(chosen);
  const others = (runs ?? [])
    .filter((other) => other.status === 'done' && other.run !== run.run)
    .sort((a, b) => likeness(b) - likeness(a));
  return (
    <Dialog
      title={`Compare “${nameOf(run)}”`}
      confirmLabel="Compare"
      request={{ isPending: chosen.length === 0, error }}
      onConfirm={() => navigate('compare', run.run, ...chosen)}
      onClose={onClose}
    >
      {source}
      {runs && others.length === 0 ? (
        <p className="muted">There is no other finished run yet. Change this one and run it again.</p>
      ) : (
        <div className="run-choices">
          <CheckListField
            label={others.length > MAX_OFFERED ? 'With (the list of runs has more)' : 'With'}
            value={chosen}
            choices={others.slice(0, MAX_OFFERED).map((other) => ({
              value: other.run,
              label: `${nameOf(other)} · ${other.method} ${other.kind} on ${other.dataset} · ${describeColumns(other)} · ${other.run}`,
            }))}
            onChange={(next) => {
              const isTooMany = next.length >= MAX_RUNS;
              setError(isTooMany ? new Error(`A comparison takes up to ${MAX_RUNS} runs.`) : null);
              if (!isTooMany) setChosen(next);
            }}
          />
        </div>
      )}
    </Dialog>
  );
}
