import { keepPreviousData } from '@tanstack/react-query';
import { Check } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { describeSize } from '../../views/dataset/tables.ts';
import type { ReadOptions } from '../../data/read-options.ts';
import type { Preview } from '../../workspace/datasets/types.ts';
import { call, optionsAtFault } from '../api/client.ts';
import { useAction, useOperation } from '../api/hooks.ts';
import { hrefTo, navigate, type ScreenProps } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { Form } from '../ui/Form.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel, Sentences } from '../ui/Panel.tsx';
import { DatasetNameField, SelectField } from '../ui/fields.tsx';
import { Loading } from '../ui/states.tsx';
import { useSettled } from '../ui/use-settled.ts';
import { openImported } from './imported.ts';
import { ReadOptionsForm } from './ReadOptionsForm.tsx';
import { ColumnCharts, FirstRows, QualityPanel, StatisticsPanel } from './table-panels.tsx';

/** Reading a large file again at every keystroke would keep the workers busy. */
const TYPING_PAUSE = 300;

function PreviewPanels({ preview, onColumn }: { preview: Preview; onColumn(name: string): void }): ReactNode {
  return (
    <>
      {preview.inspection.notes.length > 0 && (
        <Panel title="How it was read">
          <div className="two-columns">
            <Sentences items={preview.inspection.notes} />
          </div>
        </Panel>
      )}
      <ColumnCharts view={preview} onColumn={onColumn} />
      <QualityPanel view={preview} />
      <FirstRows view={preview} />
    </>
  );
}

interface Shown {
  upload: string;
  options: Record<string, ReadOptions>;
}

/** The path holds each upload's id and then its file's name, so that a reload keeps the preview. */
export function ImportPage({ path }: ScreenProps): ReactNode {
  const files = path.flatMap((value, index) =>
    index % 2 === 0 ? [{ value, label: path[index + 1] ?? value }] : [],
  );
  const [shown, setShown] = useState<Shown>({ upload: path[0] ?? '', options: {} });
  const [name, setName] = useState('');
  // Other options may give other columns, so a choice of column lasts only as long as they do.
  const [charted, setCharted] = useState<{ of: Shown; column: string }>();
  const settled = useSettled(shown, TYPING_PAUSE);
  const {
    data: preview,
    error,
    isFetching,
  } = useOperation(
    'preview',
    {
      upload: settled.upload,
      options: settled.options[settled.upload],
      column: charted?.of === settled ? charted.column : undefined,
    },
    { placeholderData: keepPreviousData, staleTime: Infinity },
  );
  // The first reading lists the sheets, which must stay on offer after a choice of sheet that cannot be read.
  const firstReading = useOperation('preview', { upload: settled.upload }, { staleTime: Infinity });

  function discard(): void {
    // An upload that outlives this only holds memory until newer ones replace it.
    for (const { value } of files) call('discardUpload', { upload: value }).catch(() => undefined);
  }

  const store = useAction('importUploads', (result) => {
    openImported(result);
    discard();
  });
  const isSettling = settled !== shown || isFetching;

  function override(options: ReadOptions): void {
    store.reset();
    setShown({ ...shown, options: { ...shown.options, [shown.upload]: options } });
  }

  const main = preview?.inspection.columns.find((column) => column.name === preview.inspection.mainColumn);
  const outcome = preview ? describeSize(preview, main ?? {}) : 'Nothing is stored yet';
  const state = isSettling ? 'Reading…' : outcome;
  const fileName = files.find(({ value }) => value === shown.upload)?.label;
  return (
    <Form
      atFault={optionsAtFault(error)}
      onSubmit={() =>
        store.mutate({
          files: files.map(({ value }) => ({ upload: value, options: shown.options[value] })),
          name: name || undefined,
        })
      }
    >
      <Page
        title={`Import ${files.length === 1 ? files[0].label : `${files.length} files`}`}
        parent={{ label: 'Data', href: hrefTo('data') }}
        subtitle={files.length > 1 ? `${fileName}: ${state}` : state}
        actions={
          <>
            <Button
              onClick={() => {
                discard();
                navigate('data');
              }}
            >
              Cancel
            </Button>
            <Button
              type="submit"
              variant="primary"
              icon={Check}
              disabled={!preview || isSettling || store.isPending}
            >
              {store.isPending ? 'Importing…' : files.length > 1 ? 'Join and import' : 'Import'}
            </Button>
          </>
        }
      >
        <ErrorNotice error={store.error} />
        <div className="columns aside">
          <div className="stack">
            {error && (
              <Notice tone="bad" title="Not read">
                {error.message}
              </Notice>
            )}
            {preview ? (
              <PreviewPanels preview={preview} onColumn={(column) => setCharted({ of: settled, column })} />
            ) : (
              !error && <Loading label="Reading the file…" />
            )}
          </div>
          <div className="stack">
            <Panel title="Reading" subtitle="Override any guess">
              <div className="fields">
                <DatasetNameField
                  help="Under a name that is in use, the data becomes a new version."
                  placeholder={files.length === 1 ? preview?.suggestedName : 'Automatic'}
                  value={name}
                  onChange={setName}
                />
                {files.length > 1 && (
                  <SelectField
                    label="File shown"
                    width="full"
                    help="Each file has its own options."
                    value={shown.upload}
                    choices={files}
                    onChange={(upload) => setShown({ ...shown, upload })}
                  />
                )}
                <ReadOptionsForm
                  options={shown.options[shown.upload] ?? {}}
                  inspection={preview?.inspection}
                  sheets={(preview ?? firstReading.data)?.inspection.sheets}
                  onChange={override}
                />
              </div>
            </Panel>
            {preview && <StatisticsPanel view={preview} />}
          </div>
        </div>
      </Page>
    </Form>
  );
}
