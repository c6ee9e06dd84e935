import { useState, type ReactNode } from 'react';
import type { Period } from '../../data/read-options.ts';
import type { DatasetDetail, DatasetSummary } from '../../workspace/datasets/types.ts';

import { useAction } from '../api/hooks.ts';
import { navigate } from '../frame/route.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { CheckListField, SelectField, TextField } from '../ui/fields.tsx';
import { openImported } from './imported.ts';

export interface DatasetDialogProps {
  detail: DatasetDetail;
  onClose(): void;
}

export function RenameDialog({ detail: { summary }, onClose }: DatasetDialogProps): ReactNode {
  const [name, setName] = useState(summary.name);
  const rename = useAction('renameDataset', onClose);
  return (
    <Dialog
      title="Rename dataset"
      confirmLabel="Rename"
      request={rename}
      onConfirm={() => rename.mutate({ dataset: summary.id, name })}
      onClose={onClose}
    >
      <TextField label="Name" required value={name} onChange={setName} />
    </Dialog>
  );
}

export function DeleteDialog({ detail: { summary, versions }, onClose }: DatasetDialogProps): ReactNode {
  const [target, setTarget] = useState(summary.id);
  const remove = useAction('deleteDataset', () => navigate('data'));
  const targets = [
    { value: summary.id, label: `Version ${summary.version} only` },
    { value: summary.name, label: `All ${versions.length} versions` },
  ];
  return (
    <Dialog
      title={`Delete ${summary.name}?`}
      confirmLabel="Delete"
      destructive
      request={remove}
      onConfirm={() => remove.mutate({ dataset: target })}
      onClose={onClose}
    >
      <p>This cannot be undone. Runs keep the data that they were fitted on.</p>
      {versions.length > 1 && (
        <SelectField label="What to delete" value={target} choices={targets} onChange={setTarget} />
      )}
    </Dialog>
  );
}

const periods: { value: Period; label: string }[] = [
  { value: 'weekly', label: 'Weeks' },
  { value: 'monthly', label: 'Months' },
];

export function ResampleDialog({ detail: { summary }, onClose }: DatasetDialogProps): ReactNode {
  const [period, setPeriod] = useState<Period>('weekly');
  const [name, setName] = useState('');
  const resample = useAction('resampleDataset', openImported);
  return (
    <Dialog
      title="Resample"
      confirmLabel="Resample"
      request={resample}
      onConfirm={() => resample.mutate({ dataset: summary.id, period, name: name || undefined })}
      onClose={onClose}
    >
      <p className="muted">Makes a new dataset, with one row for each period.</p>
      <SelectField<Period> label="Periods" value={period} choices={periods} onChange={setPeriod} />
      <TextField label="Name" placeholder="Automatic" value={name} onChange={setName} />
    </Dialog>
  );
}

export function JoinDialog({
  datasets,
  onClose,
}: {
  datasets: DatasetSummary[];
  onClose(): void;
}): ReactNode {
  const [chosen, setChosen] = useState<string[]>([]);
  const [name, setName] = useState('');
  const join = useAction('joinDatasets', openImported);
  return (
    <Dialog
      title="Join on date"
      confirmLabel="Join"
      request={join}
      onConfirm={() => join.mutate({ datasets: chosen, name: name || undefined })}
      onClose={onClose}
    >
      <p className="muted">Makes a new dataset from two or more, and says which dates were dropped.</p>
      <CheckListField
        label="Datasets"
        value={chosen}
        choices={datasets.map(({ id, name: label }) => ({ value: id, label }))}
        onChange={setChosen}
      />
      <TextField label="Name" placeholder="Automatic" value={name} onChange={setName} />
    </Dialog>
  );
}
