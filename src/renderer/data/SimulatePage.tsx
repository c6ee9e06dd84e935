import { keepPreviousData } from '@tanstack/react-query';
import { Dices, Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { familyOf } from '../../charts/parameter-order.ts';
import { describeInterval } from '../../engine/numerics/interval.ts';
import type { ModelSummary, RunSummary } from '../../workspace/views.ts';
import { call } from '../api/client.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import type { ModelDraft } from '../fit/draft.ts';
import { SeedField } from '../fit/MethodSection.tsx';
import { ModelSection } from '../fit/ModelSection.tsx';
import { hrefTo } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { NumberField, TextField } from '../ui/fields.tsx';
import { Menu } from '../ui/Menu.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { withEntry } from '../ui/OptionFields.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveDownload } from '../ui/save.ts';
import { Loaded } from '../ui/states.tsx';
import { openImported } from './imported.ts';

const RECENT_RUNS = 8;

function SimulateForm({ models }: { models: ModelSummary[] }): ReactNode {
  const [draft, setDraft] = useState<ModelDraft>({ model: models[0].name, options: {} });
  const [values, setValues] = useState<Record<string, number>>({});
  const [length, setLength] = useState<number | undefined>(2500);
  const [seed, setSeed] = useState<number>();
  const [name, setName] = useState('');
  const [typedSeries, setTypedSeries] = useState('A, B, C');
  const takesSeveral = models.some((model) => model.name === draft.model && model.series.max > 1);
  const names = [...new Set(typedSeries.split(',').map((part) => part.trim()))].filter(Boolean);
  const series = takesSeveral && names.length > 0 ? names : undefined;
  const description = useOperation(
    'describeModel',
    { ...draft, series },
    { placeholderData: keepPreviousData },
  );
  const store = useAction('simulateDataset', openImported);
  const download = useAction('simulateCsv', saveDownload);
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

  function submit(submitter: HTMLElement | null): void {
    const fixed = Object.fromEntries(parameters.map((parameter) => [parameter.name, values[parameter.name]]));
    const request = { ...draft, fixed, seed, length: length ?? 0 };
    store.reset();
    download.reset();
    if (submitter?.getAttribute('name') === 'csv') download.mutate(request);
    else store.mutate({ ...request, name: name || undefined });
  }

  const sources = fitted.map((run) => ({
    label: `${run.name ?? run.title} on ${run.dataset} (run ${run.run})`,
    action: () => void copyEstimates(run),
  }));
  return (
    <form
      className="columns aside"
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.nativeEvent.submitter);
      }}
    >
      <div className="stack">
        <ModelSection
          models={models}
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
      </div>
      <Panel title="Output" subtitle="Data and true states">
        <div className="fields">
          <NumberField label="Periods" integer required min={1} value={length} onChange={setLength} />
          <SeedField value={seed} onChange={setSeed} />
          <TextField
            label="Dataset name"
            width="full"
            placeholder="Automatic"
            value={name}
            onChange={setName}
          />
        </div>
        <ErrorNotice error={description.error ?? store.error ?? download.error} />
        <Button type="submit" variant="primary" icon={Dices} disabled={store.isPending}>
          Simulate a dataset
        </Button>
        <Button type="submit" name="csv" icon={Download} disabled={download.isPending}>
          Save as CSV instead
        </Button>
      </Panel>
    </form>
  );
}

export function SimulatePage(): ReactNode {
  return (
    <Page
      title="Simulate"
      parent={{ label: 'Data', href: hrefTo('data') }}
      subtitle="Draw data from a model whose parameters you know"
    >
      <Loaded query={useOperation('models', {})}>{(models) => <SimulateForm models={models} />}</Loaded>
    </Page>
  );
}
