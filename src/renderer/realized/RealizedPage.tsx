import { keepPreviousData } from '@tanstack/react-query';
import { Check, Download, RefreshCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ReadOptions } from '../../data/read-options.ts';
import type { RealizedOptions } from '../../data/realized/options.ts';
import type { RealizedRequest } from '../../workspace/realized/operations.ts';
import { optionsAtFault } from '../api/client.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { openImported } from '../data/imported.ts';
import { ReadOptionsForm } from '../data/ReadOptionsForm.tsx';
import { hrefTo, type ScreenProps } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Form } from '../ui/Form.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { FoldedPanel, Panel } from '../ui/Panel.tsx';
import { DatasetNameField } from '../ui/fields.tsx';
import { saveDownload } from '../ui/save.ts';
import { Loading } from '../ui/states.tsx';
import { ChooseSource } from './ChooseSource.tsx';
import { RealizedForm, requestedOptions } from './RealizedForm.tsx';
import { RealizedPanels } from './RealizedPanels.tsx';
import { SimulateIntradayPage } from './SimulateIntradayPage.tsx';

function Measure({ path: [kind, id, label] }: ScreenProps): ReactNode {
  const [options, setOptions] = useState<RealizedOptions>({});
  const [reading, setReading] = useState<ReadOptions>({});
  const [name, setName] = useState('');
  const draft: RealizedRequest = {
    source: kind === 'file' ? { upload: id, options: reading } : { dataset: id },
    options: requestedOptions(options),
  };
  // Millions of trades take seconds to read, so changes wait for the button.
  const [request, setRequest] = useState(draft);
  const preview = useOperation('previewRealized', request, {
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  const store = useAction('storeRealized', openImported);
  const download = useAction('realizedCsv', saveDownload);
  const { data: view, error, isFetching } = preview;
  const isChanged = JSON.stringify(draft) !== JSON.stringify(request);
  const isReady = view !== undefined && !isChanged && !isFetching && !store.isPending;
  const state = isChanged ? 'Options changed: update to see their result' : 'Nothing is stored yet';
  return (
    <Page
      title={`Realized measures of ${label ?? id}`}
      parent={{ label: 'Data', href: hrefTo('data') }}
      subtitle={isFetching ? 'Measuring…' : state}
      actions={
        <>
          <Button
            icon={Download}
            disabled={!isReady || download.isPending}
            onClick={() => download.mutate(request)}
          >
            Save as CSV
          </Button>
          <Button
            variant="primary"
            icon={Check}
            disabled={!isReady}
            onClick={() => store.mutate({ ...request, name: name || undefined })}
          >
            Store dataset
          </Button>
        </>
      }
    >
      <ErrorNotice error={store.error ?? download.error} />
      <div className="columns aside">
        <div className="stack">
          {error && (
            <Notice tone="bad" title="Not measured">
              {error.message}
            </Notice>
          )}
          {view && !preview.isPlaceholderData ? (
            <RealizedPanels view={view} unit={request.options.unit ?? 'percent'} />
          ) : (
            !error && <Loading label="Measuring…" />
          )}
        </div>
        <Form
          atFault={optionsAtFault(error)}
          className="stack"
          onSubmit={() => {
            store.reset();
            download.reset();
            setRequest(draft);
          }}
        >
          <Panel title="Options">
            <div className="fields">
              <RealizedForm options={options} onChange={setOptions} />
              <DatasetNameField placeholder={view?.suggestedName} value={name} onChange={setName} />
            </div>
            <Button type="submit" icon={RefreshCw} variant={isChanged ? 'primary' : undefined}>
              Update
            </Button>
          </Panel>
          {kind === 'file' && (
            <FoldedPanel title="Reading" subtitle="Override any guess">
              <div className="fields">
                <ReadOptionsForm options={reading} onChange={setReading} />
              </div>
            </FoldedPanel>
          )}
        </Form>
      </div>
    </Page>
  );
}

/** The path is `file` or `dataset`, its id and its name. */
export function RealizedPage({ path }: ScreenProps): ReactNode {
  if (path[0] === 'simulate') return <SimulateIntradayPage />;
  return path.length < 2 ? <ChooseSource /> : <Measure key={path.join()} path={path} />;
}
