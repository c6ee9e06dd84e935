import { useState, type ReactNode } from 'react';
import { withoutMembers } from '../../engine/models/options.ts';
import { formatCount } from '../../views/format.ts';
import { runKindOf, startingOptions } from '../../views/run-kinds.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { navigate } from '../frame/route.ts';
import { useHome } from '../runs/status.tsx';
import { Form } from '../ui/Form.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Loaded, Loading } from '../ui/states.tsx';
import { faultOf, Launcher } from './Launcher.tsx';
import { blankDraft, draftOfRun, minSeries, useDescribedDraft, type FitDraft } from './draft.ts';
import { DraftSections } from './DraftSections.tsx';
import { FitPage, type Catalogues, type Purpose } from './FitPage.tsx';
import { RunningTime } from './RunningTime.tsx';
import { SampleSummary } from './SampleSummary.tsx';
import { StartingDraft } from './StartingDraft.tsx';

function FitForm({ initial, ...catalogues }: Catalogues & { initial: FitDraft }): ReactNode {
  const [draft, setDraft] = useState(initial);
  const described = useDescribedDraft(draft, catalogues.models, true);
  const home = useHome(runKindOf(draft), draft.needsPortfolio ?? false);
  const start = useAction('startFit', ({ run }) => navigate(home.name, run));
  const { data: description, error } = described.description;
  const minColumns = minSeries(draft, described);
  const tooFew = Number(draft.selection.columns?.length) < minColumns;
  const fault = tooFew
    ? { message: `Choose at least ${formatCount(minColumns, 'column')}.`, options: ['columns'] }
    : faultOf(description, error ?? start.error);

  function change(changes: Partial<FitDraft>): void {
    start.reset();
    setDraft({ ...draft, ...changes });
  }

  return (
    <Form atFault={fault?.options} className="columns aside" onSubmit={() => start.mutate(described.request)}>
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
          {description && !fault && (
            <RunningTime description={description} isStale={described.description.isPlaceholderData} />
          )}
          <Launcher
            fault={fault}
            disabled={start.isPending || tooFew || !described.isCurrent || description?.error !== undefined}
            commandLine={description?.commandLine}
          >
            Start {runKindOf(draft)}
          </Launcher>
        </Panel>
      </div>
    </Form>
  );
}

/** Starts from `dataset` and `column` where they are given, and otherwise from a default draft. */
export function NewFit({
  kind,
  portfolio,
  dataset,
  column,
}: Purpose & {
  dataset?: string;
  column?: string;
}): ReactNode {
  return (
    <FitPage kind={kind} portfolio={portfolio}>
      {(catalogues) =>
        dataset === undefined ? (
          <StartingDraft {...catalogues} kind={kind} portfolio={portfolio}>
            {(initial) => <FitForm {...catalogues} initial={initial} />}
          </StartingDraft>
        ) : (
          <FitForm
            {...catalogues}
            initial={{
              ...blankDraft(dataset, catalogues.models[0].name),
              ...startingOptions(kind),
              selection: column ? { columns: [column] } : {},
            }}
          />
        )
      }
    </FitPage>
  );
}

/** Starts from an earlier run's choices. */
export function Refit({ kind, portfolio, run }: Purpose & { run: string }): ReactNode {
  const detail = useOperation('run', { run });
  return (
    <FitPage kind={kind} portfolio={portfolio} hasOwnData>
      {(catalogues) => (
        <Loaded query={detail}>
          {(data) => {
            const draft = { ...draftOfRun(data, kind), needsPortfolio: portfolio };
            // The form may change the data, so a recipe chooses again.
            const chooses = catalogues.models.some(
              ({ name, members }) => name === draft.model && members === 'chosen',
            );
            const options = chooses ? withoutMembers(draft.options) : draft.options;
            return <FitForm {...catalogues} initial={{ ...draft, options }} />;
          }}
        </Loaded>
      )}
    </FitPage>
  );
}
