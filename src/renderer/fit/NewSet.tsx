import { keepPreviousData } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { formatCount } from '../../views/format.ts';
import { kindOptionsOf, runKinds } from '../../views/run-kinds.ts';
import type { ModelVariant } from '../../engine/models/types.ts';
import type { ModelSet, ModelSummary } from '../../workspace/models/types.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { navigate } from '../frame/route.ts';
import { KindSections } from '../runs/kinds.tsx';
import { Form } from '../ui/Form.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Loaded, Loading } from '../ui/states.tsx';
import { DataSection } from './DataSection.tsx';
import { otherColumns, selectionFor, useDescribedDraft, type FitDraft } from './draft.ts';
import { FitPage, type Catalogues, type Purpose } from './FitPage.tsx';
import { faultOf, Launcher } from './Launcher.tsx';
import { SeedField } from './MethodSection.tsx';
import { SampleSummary } from './SampleSummary.tsx';
import { StartingDraft } from './StartingDraft.tsx';
import { modelOf } from './VariantList.tsx';
import { VariantSettings, VariantsSection } from './VariantsSection.tsx';

/** The model that is most particular about the number of series. The data is chosen to suit it. */
function strictest(models: ModelSummary[], variants: ModelVariant[]): ModelSummary {
  return variants
    .map((variant) => modelOf(models, variant))
    .sort((a, b) => b.series.min - a.series.min || a.series.max - b.series.max)[0];
}

function SetForm({
  kind,
  portfolio,
  sets,
  initial,
  datasets,
  models,
}: Purpose & Catalogues & { sets: ModelSet[]; initial: FitDraft }): ReactNode {
  const [variants, setVariants] = useState(
    (sets.find(({ suits }) => suits === runKinds[kind].purpose) ?? sets[0]).models,
  );
  const [draft, setDraft] = useState({ ...initial, model: strictest(models, variants).name });
  const described = useDescribedDraft(draft, models);
  const { dataset, selection, seed } = described.request;
  const request = { dataset, selection, ...kindOptionsOf(described.request), seed, models: variants };
  const check = useOperation('describeSet', request, { placeholderData: keepPreviousData });
  const start = useAction('startSet', (runs) => navigate('runs', 'together', ...runs.map(({ run }) => run)));
  const fault = faultOf(check.data, check.error ?? start.error);

  function change(changes: Partial<FitDraft>): void {
    start.reset();
    setDraft({ ...draft, ...changes });
  }

  function changeVariants(next: ModelVariant[]): void {
    const model = strictest(models, next);
    setVariants(next);
    change({ model: model.name, selection: selectionFor(model, draft.selection) });
  }

  const draftProps = { draft, onChange: change, described };
  // A pool's members take a form of their own.
  const variantProps = {
    models: models.filter(({ members }) => members !== 'named'),
    variants,
    onChange: changeVariants,
  };
  return (
    <Form atFault={fault?.options} className="columns aside" onSubmit={() => start.mutate(request)}>
      <div className="stack">
        <DataSection {...draftProps} datasets={datasets} />
        <VariantsSection {...variantProps} sets={sets} columns={otherColumns(datasets, draft)} />
        <KindSections {...draftProps} needsPortfolio={portfolio} />
        <VariantSettings {...variantProps} kind={kind}>
          <SeedField value={draft.seed} onChange={(chosen) => change({ seed: chosen })} />
        </VariantSettings>
      </div>
      <div className="sticky">
        <Panel title={`${formatCount(variants.length, 'model')}, each on`}>
          {check.data ? (
            <SampleSummary description={check.data} />
          ) : (
            !check.error && <Loading compact label="Checking the data…" />
          )}
          <Launcher
            fault={fault}
            disabled={start.isPending || !described.isCurrent || check.data?.error !== undefined}
            commandLine={check.data?.commandLine}
          >
            Start {formatCount(variants.length, kind)} and compare
          </Launcher>
        </Panel>
      </div>
    </Form>
  );
}

/** Fits or backtests several models on the same data. */
export function NewSet(purpose: Purpose): ReactNode {
  const query = useOperation('modelSets', {}, { staleTime: Infinity });
  return (
    <FitPage {...purpose} title={`${runKinds[purpose.kind].label} several models`}>
      {({ datasets, models }) => (
        <Loaded query={query}>
          {(all) => {
            const sets = all.filter((set) =>
              set.models.every(({ model }) => models.some(({ name }) => name === model)),
            );
            return (
              <StartingDraft {...purpose} datasets={datasets} models={models}>
                {(initial) => (
                  <SetForm {...purpose} datasets={datasets} models={models} sets={sets} initial={initial} />
                )}
              </StartingDraft>
            );
          }}
        </Loaded>
      )}
    </FitPage>
  );
}
