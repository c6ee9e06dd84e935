import { Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { capitalise, formatFixed } from '../../charts/format.ts';
import type { DatasetSummary, FitDescription, ModelSummary } from '../../workspace/views.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { CommandText } from '../ui/CommandLine.tsx';
import { dateSpan } from '../ui/dates.ts';
import { Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Facts, Panel, Sentences } from '../ui/Panel.tsx';
import { Empty, Loaded, Loading } from '../ui/states.tsx';
import { blankDraft, draftOfRun, useDescribedDraft, type FitDraft } from './draft.ts';
import { DraftSections } from './DraftSections.tsx';

interface Catalogues {
  datasets: DatasetSummary[];
  models: ModelSummary[];
}

/** Refusals name command-line flags, and each field of the form is labelled after its flag. */
function withFieldNames(message: string): string {
  return message.replace(
    /(?<=^|\s)--([a-z][a-z-]*)/g,
    (_, flag: string) => `“${capitalise(flag.replaceAll('-', ' '))}”`,
  );
}

function SampleSummary({ description: { sample } }: { description: FitDescription }): ReactNode {
  return (
    sample && (
      <>
        <Facts
          facts={[
            ['Periods', formatFixed(sample.observations)],
            ['Dates', dateSpan(sample)],
          ]}
        />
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
  const start = useAction('startFit', ({ run }) => navigate('runs', run));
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
            Start fit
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

function FitPage({ children }: { children(catalogues: Catalogues): ReactNode }): ReactNode {
  const datasetsQuery = useOperation('datasets', {});
  const modelsQuery = useOperation('models', {});
  return (
    <Page
      title="New fit"
      parent={{ label: 'Runs', href: hrefTo('runs') }}
      subtitle="The defaults suit most series"
    >
      <Loaded query={datasetsQuery}>
        {(datasets) => <Loaded query={modelsQuery}>{(models) => children({ datasets, models })}</Loaded>}
      </Loaded>
    </Page>
  );
}

/** Starts from the given dataset, or the newest. */
export function NewFit({ dataset, column }: { dataset?: string; column?: string }): ReactNode {
  return (
    <FitPage>
      {({ datasets, models }) =>
        datasets.length === 0 ? (
          <Empty title="There is no data to fit yet">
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
            }}
          />
        )
      }
    </FitPage>
  );
}

/** Starts from an earlier run's choices. */
export function Refit({ run }: { run: string }): ReactNode {
  const detail = useOperation('run', { run });
  return (
    <FitPage>
      {(catalogues) => (
        <Loaded query={detail}>{(data) => <FitForm {...catalogues} initial={draftOfRun(data)} />}</Loaded>
      )}
    </FitPage>
  );
}
