import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatFixed } from '../../charts/format.ts';
import type { DatasetSummary, FitDescription, ModelSummary, RunSummary } from '../../workspace/views.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { homes } from '../runs/status.tsx';
import { Button } from '../ui/Button.tsx';
import { CommandText } from '../ui/CommandLine.tsx';
import { dateSpan } from '../ui/dates.ts';
import { Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Facts, Panel, Sentences } from '../ui/Panel.tsx';
import { Empty, Loaded, Loading } from '../ui/states.tsx';
import { blankDraft, draftOfRun, useDescribedDraft, withFieldNames, type FitDraft } from './draft.ts';
import { DraftSections } from './DraftSections.tsx';

interface Catalogues {
  datasets: DatasetSummary[];
  models: ModelSummary[];
}

type Kind = RunSummary['kind'];

function SampleSummary({ description: { sample, workload } }: { description: FitDescription }): ReactNode {
  return (
    sample && (
      <>
        <Facts
          facts={[
            ['Periods', formatFixed(sample.observations)],
            ['Dates', dateSpan(sample)],
          ]}
        />
        {workload && (
          <Facts
            facts={[
              ['Forecasts', formatFixed(workload.forecasts)],
              [
                'Fits',
                formatFixed(workload.fits),
                'The model is fitted this many times, on all cores. Refit less often to finish sooner.',
              ],
              ['Periods in the first fit', formatFixed(workload.firstFitPeriods)],
            ]}
          />
        )}
        <div className="muted small">
          <Sentences items={sample.notes} />
        </div>
      </>
    )
  );
}

function FitForm({ initial, ...catalogues }: Catalogues & { initial: FitDraft }): ReactNode {
  const [draft, setDraft] = useState(initial);
  const described = useDescribedDraft(draft, catalogues.models);
  const start = useAction('startFit', ({ run, kind }) => navigate(homes[kind].name, run));
  const { data: description, error } = described.description;
  const fault = description?.error ?? (error ?? start.error)?.message;

  function change(changes: Partial<FitDraft>): void {
    start.reset();
    setDraft({ ...draft, ...changes });
  }

  return (
    <form
      className="columns aside"
      onSubmit={(event) => {
        event.preventDefault();
        start.mutate(described.request);
      }}
    >
      <div className="stack">
        <DraftSections draft={draft} onChange={change} described={described} {...catalogues} />
      </div>
      <div className="sticky">
        <Panel title={description?.title ?? described.model.label}>
          {description ? (
            <SampleSummary description={description} />
          ) : (
            !error && <Loading compact label="Checking the data…" />
          )}
          {fault && <Notice tone="bad">{withFieldNames(fault)}</Notice>}
          <Button
            type="submit"
            variant="primary"
            icon={Play}
            disabled={start.isPending || !described.isCurrent || description?.error !== undefined}
          >
            {draft.backtest ? 'Start backtest' : 'Start fit'}
          </Button>
          {description?.commandLine && (
            <div className="muted">
              <CommandText command={description.commandLine} />
            </div>
          )}
        </Panel>
      </div>
    </form>
  );
}

function FitPage({ kind, children }: { kind: Kind; children(catalogues: Catalogues): ReactNode }): ReactNode {
  const datasetsQuery = useOperation('datasets', {});
  const modelsQuery = useOperation('models', {});
  return (
    <Page
      title={`New ${kind}`}
      parent={{ label: homes[kind].label, href: hrefTo(homes[kind].name) }}
      subtitle="The defaults suit most series"
    >
      <Loaded query={datasetsQuery}>
        {(datasets) => <Loaded query={modelsQuery}>{(models) => children({ datasets, models })}</Loaded>}
      </Loaded>
    </Page>
  );
}

/** Starts from the given dataset, or the newest. */
export function NewFit({
  kind,
  dataset,
  column,
}: {
  kind: Kind;
  dataset?: string;
  column?: string;
}): ReactNode {
  return (
    <FitPage kind={kind}>
      {({ datasets, models }) =>
        datasets.length === 0 ? (
          <Empty title={`There is no data to ${kind} yet`}>
            <a className="button primary" href={hrefTo('data')}>
              Add data
            </a>
          </Empty>
        ) : (
          <FitForm
            datasets={datasets}
            models={models}
            initial={{
              ...blankDraft(dataset ?? datasets[0].id, models[0].name),
              selection: column ? { columns: [column] } : {},
              backtest: kind === 'backtest' ? {} : undefined,
            }}
          />
        )
      }
    </FitPage>
  );
}

/** Starts from an earlier run's choices. */
export function Refit({ kind, run }: { kind: Kind; run: string }): ReactNode {
  const detail = useOperation('run', { run });
  return (
    <FitPage kind={kind}>
      {(catalogues) => (
        <Loaded query={detail}>
          {(data) => <FitForm {...catalogues} initial={draftOfRun(data, kind)} />}
        </Loaded>
      )}
    </FitPage>
  );
}
