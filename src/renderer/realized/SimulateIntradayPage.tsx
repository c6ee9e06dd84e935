import { Dices, Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { MILLER_LIRA_DESIGN } from '../../engine/realized/simulate.ts';
import { optionsAtFault } from '../api/client.ts';
import { useAction } from '../api/hooks.ts';
import { SeedField } from '../fit/MethodSection.tsx';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Form } from '../ui/Form.tsx';
import { ErrorNotice } from '../ui/Notice.tsx';
import { withEntry } from '../ui/OptionFields.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { DatasetNameField, fieldOf, NumberField, TextField } from '../ui/fields.tsx';
import { saveDownload } from '../ui/save.ts';

const parameters = [
  ['mu', 'The mean log-variance of daily percent returns.'],
  ['phi', 'The persistence of the log-variance from day to day.'],
  ['sigma', 'The standard deviation of its daily shock.'],
  ['rho', 'The correlation of a day’s return with the shock to the next day’s log-variance.'],
  ['noise', 'The standard deviation of the error in each price, in percent.'],
] as const;

export function SimulateIntradayPage(): ReactNode {
  const [fixed, setFixed] = useState<Record<string, number>>({});
  const [length, setLength] = useState<number | undefined>(250);
  const [spacing, setSpacing] = useState('');
  const [seed, setSeed] = useState<number>();
  const [name, setName] = useState('');
  const store = useAction('simulateIntraday', ({ dataset }) =>
    navigate('data', 'realized', 'dataset', dataset.id, dataset.name),
  );
  const download = useAction('simulateIntradayCsv', saveDownload);

  function submit(button?: string): void {
    const request = { fixed, seed, length: length ?? 0, interval: spacing || undefined };
    store.reset();
    download.reset();
    if (button === 'csv') download.mutate(request);
    else store.mutate({ ...request, name: name || undefined });
  }

  return (
    <Page
      title="Simulate intraday prices"
      parent={{ label: 'Realized measures', href: hrefTo('data', 'realized') }}
      subtitle="Noisy prices from 09:30 to 16:00, whose daily variance follows the SV model"
    >
      <Form
        atFault={optionsAtFault(store.error ?? download.error)}
        className="columns aside"
        onSubmit={submit}
      >
        <Panel title="True parameters" subtitle="By default those of Miller Lira (2012)">
          <div className="fields">
            {parameters.map(([parameter, help]) => (
              <NumberField
                key={parameter}
                label={parameter}
                help={help}
                placeholder={String(Number(MILLER_LIRA_DESIGN[parameter].toPrecision(3)))}
                value={fixed[parameter]}
                onChange={(value) => setFixed(withEntry(fixed, parameter, value))}
              />
            ))}
          </div>
        </Panel>
        <Panel title="Output" subtitle="Prices and true variances">
          <div className="fields">
            <NumberField
              option="length"
              label="Days"
              integer
              required
              min={1}
              value={length}
              onChange={setLength}
            />
            <TextField
              {...fieldOf('interval')}
              help="The time between prices, such as 30s or 5min."
              placeholder="30s"
              value={spacing}
              onChange={setSpacing}
            />
            <SeedField value={seed} onChange={setSeed} />
            <DatasetNameField placeholder="Simulated intraday" value={name} onChange={setName} />
          </div>
          <ErrorNotice error={store.error ?? download.error} />
          <Button type="submit" variant="primary" icon={Dices} disabled={store.isPending}>
            Simulate a dataset
          </Button>
          <Button type="submit" name="csv" icon={Download} disabled={download.isPending}>
            Save as CSV instead
          </Button>
        </Panel>
      </Form>
    </Page>
  );
}
