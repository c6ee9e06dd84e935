import { keepPreviousData } from '@tanstack/react-query';
import { useMemo, useState, type ReactNode } from 'react';
import { barCompanions, withoutBar } from '../../data/bars/columns.ts';
import { formatCount, formatFixed } from '../../views/format.ts';
import { runKinds } from '../../views/run-kinds.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';
import { DataSection } from '../fit/DataSection.tsx';
import { blankDraft, startingOptionsOf, useDescribedDraft, usesRange, type FitDraft } from '../fit/draft.ts';
import { FitPage, type Catalogues } from '../fit/FitPage.tsx';
import { faultOf, Launcher } from '../fit/Launcher.tsx';
import { MethodSection } from '../fit/MethodSection.tsx';
import { ModelSection } from '../fit/ModelSection.tsx';
import { PriorsSection } from '../fit/PriorsSection.tsx';
import { SampleSummary } from '../fit/SampleSummary.tsx';
import { StartingDraft } from '../fit/StartingDraft.tsx';
import { hrefTo, navigate } from '../frame/route.ts';
import { KindSections } from '../runs/kinds.tsx';
import { CommandText } from '../ui/CommandLine.tsx';
import { Form } from '../ui/Form.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Loading } from '../ui/states.tsx';
import { useBatchAction } from './actions.tsx';

type Kind = Pick<RunSummary, 'kind'>;

function BatchForm({
  kind,
  datasets,
  models,
  initial,
}: Kind & Catalogues & { initial: FitDraft }): ReactNode {
  const [draft, setDraft] = useState({ ...initial, selection: withoutBar(initial.selection) });
  const { dataset, selection, model, options, method } = draft;
  const isEmpty = selection.columns?.length === 0;
  const keeping = { placeholderData: keepPreviousData, enabled: !isEmpty };
  const names = useMemo(() => datasets.find(({ id }) => id === dataset)?.columns ?? [], [datasets, dataset]);
  const covariates = Object.values(options).flatMap((value) => (Array.isArray(value) ? value : []));
  const wantsRange = usesRange(
    draft,
    models.find(({ name }) => name === model),
  );
  const bars = useMemo(() => barCompanions(wantsRange ? names : []), [wantsRange, names]);
  const series = selection.columns ?? names.filter((name) => !covariates.includes(name) && !bars.has(name));
  // The sections describe the fit of one series: the first that suits the model.
  const outline = useOperation('describeBatch', { dataset, selection, model, options, method }, keeping).data;
  const example = series.find((name) => name === outline?.example) ?? series[0] ?? names[0];
  const described = useDescribedDraft({ ...draft, selection: { ...selection, columns: [example] } }, models);
  const request = { ...described.request, selection };
  const check = useOperation('describeBatch', request, keeping);
  const start = useBatchAction('startBatch', ({ batch }) => navigate('batches', batch));
  const foreseen = isEmpty ? { error: 'Choose at least 1 column.', optionsAtFault: ['columns'] } : check.data;
  const fault = faultOf(foreseen, check.error ?? start.error);
  const description = described.description.data;
  const sample = description?.sample;

  function change(changes: Partial<FitDraft>): void {
    start.reset();
    setDraft({ ...draft, ...changes });
  }

  const props = { draft, onChange: change, described };
  // Any number of columns, each read as it is detected unless the user says otherwise.
  const asMany = {
    columns: series,
    selection: undefined,
    model: { ...described.model, series: { min: 1, max: Infinity } },
  };
  return (
    <Form atFault={fault?.options} className="columns aside" onSubmit={() => start.mutate(request)}>
      <div className="stack">
        <DataSection {...props} described={{ ...described, ...asMany }} datasets={datasets} />
        <ModelSection
          models={models}
          draft={draft}
          columns={names.filter((name) => !selection.columns?.includes(name))}
          equations={described.equations}
          data={{
            chosen: 1,
            available: 1,
            periods: sample?.observations,
            isReturns: sample && sample.unit !== undefined,
            isPortfolio: false,
          }}
          onModel={(chosen) =>
            change({
              ...blankDraft(dataset, chosen.name),
              options: startingOptionsOf(chosen, models, 1),
              selection,
            })
          }
          onOptions={(chosen) => change({ options: chosen })}
        />
        <KindSections {...props} isOneSeries />
        {described.parameters.length > 0 && <PriorsSection {...props} />}
        <MethodSection {...props} />
      </div>
      <div className="sticky">
        <Panel
          title={description?.title ?? described.model.label}
          subtitle={`on each of ${formatFixed(series.length)} series`}
        >
          {description ? (
            <>
              <p className="muted small">For example, {example}:</p>
              <SampleSummary description={description} />
            </>
          ) : (
            !fault && <Loading compact label="Checking the data…" />
          )}
          <Launcher
            fault={fault}
            disabled={start.isPending || !described.isCurrent || foreseen?.error !== undefined}
          >
            Start {formatCount(series.length, kind)}
          </Launcher>
          {!isEmpty && check.data?.commandLine && (
            <div className="muted batch-command" role="group" aria-label="Command line" tabIndex={0}>
              <CommandText command={check.data.commandLine} />
            </div>
          )}
        </Panel>
      </div>
    </Form>
  );
}

export function NewBatch({ kind }: Kind): ReactNode {
  return (
    <FitPage
      kind={kind}
      title={`${runKinds[kind].label} each series`}
      parent={{ label: 'Batches', href: hrefTo('batches') }}
      subtitle="Each column is taken alone, with the same model and settings"
    >
      {({ datasets, models }) => {
        const shared = { kind, datasets, models: models.filter(({ series }) => series.min === 1) };
        return (
          <StartingDraft {...shared} wide>
            {(initial) => <BatchForm {...shared} initial={initial} />}
          </StartingDraft>
        );
      }}
    </FitPage>
  );
}
