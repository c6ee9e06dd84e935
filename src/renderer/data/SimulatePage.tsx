import { Dices, Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { optionsAtFault } from '../api/client.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { SeedField } from '../fit/MethodSection.tsx';
import { hrefTo } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Form } from '../ui/Form.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { DatasetNameField, fieldOf, NumberField } from '../ui/fields.tsx';
import { saveDownload } from '../ui/save.ts';
import { Loaded } from '../ui/states.tsx';
import { openImported } from './imported.ts';
import { useTrueModel } from './TrueModel.tsx';

function SimulateForm({ models }: { models: ModelSummary[] }): ReactNode {
  const truth = useTrueModel(models);
  const [length, setLength] = useState<number | undefined>(2500);
  const [seed, setSeed] = useState<number>();
  const [name, setName] = useState('');
  const store = useAction('simulateDataset', openImported);
  const download = useAction('simulateCsv', saveDownload);

  function submit(button?: string): void {
    const request = { ...truth.request, seed, length: length ?? 0 };
    store.reset();
    download.reset();
    if (button === 'csv') download.mutate(request);
    else store.mutate({ ...request, name: name || undefined });
  }

  return (
    <Form
      atFault={optionsAtFault(truth.error ?? store.error ?? download.error)}
      className="columns aside"
      onSubmit={submit}
    >
      <div className="stack">{truth.panels} </div>
      <Panel title="Output" subtitle="Data and true states">
        <div className="fields">
          <NumberField {...fieldOf('length')} integer required min={1} value={length} onChange={setLength} />
          <SeedField value={seed} onChange={setSeed} />
          <DatasetNameField placeholder="Automatic" value={name} onChange={setName} />
        </div>
        <ErrorNotice error={truth.error ?? store.error ?? download.error} />
        <Button type="submit" variant="primary" icon={Dices} disabled={store.isPending}>
          Simulate a dataset
        </Button>
        <Button type="submit" name="csv" icon={Download} disabled={download.isPending}>
          Save as CSV instead
        </Button>
      </Panel>
    </Form>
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
