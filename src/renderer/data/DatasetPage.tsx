import { keepPreviousData } from '@tanstack/react-query';
import { CalendarRange, Pencil, Play, ShieldCheck, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { describeSize } from '../../views/dataset/tables.ts';
import type { DatasetDetail, ImportResult } from '../../workspace/datasets/types.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo, navigate } from '../frame/route.ts';
import { Button } from '../ui/Button.tsx';
import { localMoment } from '../ui/dates.ts';
import { InlineSelect } from '../ui/fields.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel, Sentences } from '../ui/Panel.tsx';
import { Loaded } from '../ui/states.tsx';
import { DeleteDialog, RenameDialog, ResampleDialog } from './dataset-dialogs.tsx';
import { useRecentImport } from './imported.ts';
import { ColumnCharts, FirstRows, QualityPanel, StatisticsPanel } from './table-panels.tsx';

const dialogs = { rename: RenameDialog, resample: ResampleDialog, delete: DeleteDialog };

const outcomes: Record<ImportResult['outcome'], string> = {
  created: 'Saved as a new dataset.',
  'new-version': 'Saved as a new version. Earlier runs keep the data that they were fitted on.',
  unchanged: 'This dataset already held the same data, so nothing changed.',
};

function DatasetView({
  detail,
  onColumn,
}: {
  detail: DatasetDetail;
  onColumn(name: string): void;
}): ReactNode {
  const { summary, versions, inspection } = detail;
  const [dialog, setDialog] = useState<keyof typeof dialogs>();
  const OpenDialog = dialog && dialogs[dialog];
  const imported = useRecentImport(summary.id);
  const notes = [...new Set([...(imported?.notes ?? []), ...inspection.notes])];
  const versionChoices = versions.map(({ id, version, createdAt }) => ({
    value: id,
    label: `${version} · ${localMoment(createdAt)}`,
  }));
  return (
    <Page
      title={summary.name}
      parent={{ label: 'Data', href: hrefTo('data') }}
      subtitle={describeSize(detail, summary)}
      actions={
        <>
          {versions.length > 1 && (
            <InlineSelect
              label="Version"
              value={summary.id}
              choices={versionChoices}
              onChange={(id) => navigate('data', id)}
            />
          )}
          <Button icon={Pencil} aria-label="Rename" onClick={() => setDialog('rename')} />
          <Button icon={Trash2} aria-label="Delete dataset" onClick={() => setDialog('delete')} />
          {detail.dated && (
            <Button icon={CalendarRange} onClick={() => setDialog('resample')}>
              Resample
            </Button>
          )}
          <Button icon={ShieldCheck} onClick={() => navigate('risk', 'new', summary.id, detail.column.name)}>
            Backtest VaR
          </Button>
          <Button
            variant="primary"
            icon={Play}
            onClick={() => navigate('runs', 'new', summary.id, detail.column.name)}
          >
            Fit a model
          </Button>
        </>
      }
    >
      {imported && <Notice tone="good">{outcomes[imported.outcome]}</Notice>}
      {!summary.latest && (
        <Notice tone="info">This is version {summary.version}, and there is a newer one.</Notice>
      )}
      <div className="columns aside">
        <div className="stack">
          <ColumnCharts view={detail} onColumn={onColumn} />
          <QualityPanel view={detail} />
          <FirstRows view={detail} />
        </div>
        <div className="stack">
          {notes.length > 0 && (
            <Panel title="How it was read">
              <Sentences items={notes} />
            </Panel>
          )}
          <StatisticsPanel view={detail} />
        </div>
      </div>
      {OpenDialog && <OpenDialog detail={detail} onClose={() => setDialog(undefined)} />}
    </Page>
  );
}

export function DatasetPage({ dataset }: { dataset: string }): ReactNode {
  const [column, setColumn] = useState<string>();
  const detail = useOperation('dataset', { dataset, column }, { placeholderData: keepPreviousData });
  return <Loaded query={detail}>{(data) => <DatasetView detail={data} onColumn={setColumn} />}</Loaded>;
}
