// The part of a form that chooses a model to simulate from.
import { keepPreviousData } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { ModelRequest } from '../../engine/models/problem.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import { describeInterval } from '../../engine/numerics/interval.ts';
import { familyOf } from '../../views/fit/parameter-order.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { call } from '../api/client.ts';
import { useOperation } from '../api/hooks.ts';
import type { ModelDraft } from '../fit/draft.ts';
import { uncalibrated } from '../fit/draft.ts';
import { ModelSection } from '../fit/ModelSection.tsx';
import { NumberField, TextField } from '../ui/fields.tsx';
import { Menu } from '../ui/Menu.tsx';
import { withEntry } from '../ui/OptionFields.tsx';
import { Panel } from '../ui/Panel.tsx';

const RECENT_RUNS = 8;

interface TrueModel {
  request: ModelDraft & { fixed: Record<string, number> };
  parameters: ParameterDefinition[];
  defaultMethod?: string;
  error: Error | null;
  panels: ReactNode;
}

const namesIn = (text: string): string[] =>
  [...new Set(text.split(',').map((part) => part.trim()))].filter(Boolean);

const seriesIn = (values: Record<string, number>): string =>
  [...new Set(Object.keys(values).flatMap((name) => /\[(.+)\]$/.exec(name)?.[1] ?? []))].join(', ');

/** Pools and calibrations act on forecasts, and give no data. */
const simulated = (models: ModelSummary[]): ModelSummary[] =>
  models.filter(({ members }) => !members).map(uncalibrated);

export function useTrueModel(models: ModelSummary[], initial: ModelRequest = {}): TrueModel {
  const [draft, setDraft] = useState<ModelDraft>({
    model: initial.model ?? models[0].name,
    options: initial.options ?? {},
  });
  const [values, setValues] = useState(initial.fixed ?? {});
  const [typedSeries, setTypedSeries] = useState(seriesIn(values) || 'A, B, C');
  const chosen = models.find(({ name }) => name === draft.model) ?? models[0];
  const takesSeveral = chosen.series.max > 1;
  const names = namesIn(typedSeries);
  const series = takesSeveral && names.length > 0 ? names : undefined;
  const description = useOperation(
    'describeModel',
    { ...draft, series },
    { placeholderData: keepPreviousData },
  );
  const fitted =
    useOperation('runList', { model: draft.model, status: 'done', limit: RECENT_RUNS }).data?.runs ?? [];
  const parameters = description.data?.parameters ?? [];

  async function copyEstimates({ run, columns }: RunSummary): Promise<void> {
    const { request, summary } = await call('run', { run });
    const estimates = summary.parameters ?? {};
    setDraft({ ...draft, options: request.options ?? {} });
    setTypedSeries(columns.join(', '));
    setValues(
      Object.fromEntries(
        Object.entries(estimates).map(([key, { estimate }]) => [key, Number(estimate.toPrecision(5))]),
      ),
    );
  }

  const sources = fitted.map((run) => ({
    label: `${run.name ?? run.title} on ${run.dataset} (run ${run.run})`,
    action: () => void copyEstimates(run),
  }));
  const panels = (
    <>
      <ModelSection
        models={simulated(models)}
        draft={draft}
        equations={description.data?.equations}
        onModel={(model) => setDraft({ model: model.name, options: {} })}
        onOptions={(options) => setDraft({ ...draft, options })}
      />
      <Panel
        title="True parameters"
        actions={
          sources.length > 0 && (
            <Menu variant="quiet" items={sources}>
              Copy from a run
            </Menu>
          )
        }
      >
        <div className="fields">
          {takesSeveral && parameters.some((parameter) => familyOf(parameter.name)) && (
            <TextField
              label="Series"
              help="Their names, with commas between."
              width="full"
              required
              value={typedSeries}
              onChange={setTypedSeries}
            />
          )}
          {parameters.map((parameter) => (
            <NumberField
              key={parameter.name}
              option="fix"
              label={parameter.name}
              help={parameter.meaning}
              placeholder={describeInterval(parameter).replace('strictly ', '')}
              required
              value={values[parameter.name]}
              onChange={(value) => setValues(withEntry(values, parameter.name, value))}
            />
          ))}
        </div>
      </Panel>
    </>
  );
  const fixed = Object.fromEntries(parameters.map(({ name }) => [name, values[name]]));
  return {
    request: { ...draft, fixed },
    parameters,
    defaultMethod: description.data?.defaultMethod,
    error: description.error,
    panels,
  };
}
