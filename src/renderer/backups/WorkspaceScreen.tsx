import { useMutation } from '@tanstack/react-query';
import { ArchiveRestore, Download, FileUp, Save, Stethoscope } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatFixed, holdings } from '../../views/format.ts';
import type { Backup, BackupReason, Holdings, WorkspaceCheck } from '../../workspace/backups/types.ts';
import { call } from '../api/client.ts';
import { queryClient, useOperation } from '../api/hooks.ts';
import { Button } from '../ui/Button.tsx';
import { DataTable, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { FileButton } from '../ui/FileDrop.tsx';
import { localMoment } from '../ui/dates.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { Page } from '../ui/Page.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Empty, Loaded, Loading } from '../ui/states.tsx';
import { restoreFile, saveBackup } from './transfer.ts';

const reasons: Record<BackupReason, string> = {
  manual: 'Made on request',
  'before-upgrade': 'Kept before a new version changed the format',
  'before-restore': 'Kept before a restore',
  damaged: 'Damaged, and set aside by a restore',
};

/** What was last done, and what it found. */
type Outcome = WorkspaceCheck & { done: string };

function OutcomeNotice({ done, problems, holds }: Outcome): ReactNode {
  return problems.length === 0 && holds ? (
    <Notice tone="good" title={done}>
      The workspace is sound, with {holdings(holds)}.
    </Notice>
  ) : (
    <Notice tone="bad" title={`${done}, but the workspace is damaged`}>
      {problems.join(' ')} Restore an earlier backup.
    </Notice>
  );
}

function RestoreDialog(props: {
  source: Backup | File;
  onDone(holds: Holdings): void;
  onClose(): void;
}): ReactNode {
  const { source, onDone, onClose } = props;
  const restore = useMutation({
    mutationFn: () =>
      source instanceof File ? restoreFile(source) : call('restoreBackup', { name: source.name }),
    async onSuccess({ holds }) {
      // Whatever any screen has read may now be otherwise.
      queryClient.removeQueries({ type: 'inactive' });
      await queryClient.invalidateQueries();
      onDone(holds);
      onClose();
    },
  });
  return (
    <Dialog
      title="Go back to this backup?"
      confirmLabel={restore.isPending ? 'Restoring…' : 'Restore'}
      request={restore}
      onConfirm={() => restore.mutate()}
      onClose={onClose}
    >
      <p>The datasets and runs in {source.name} take the place of the present ones.</p>
      <p className="muted">The present workspace is kept as a backup first, so this can be undone.</p>
    </Dialog>
  );
}

function BackupTable({
  backups,
  onRestore,
}: {
  backups: Backup[];
  onRestore(backup: Backup): void;
}): ReactNode {
  const save = useMutation({ mutationFn: saveBackup });
  const columns: TableColumn<Backup>[] = [
    { heading: 'Made', cell: ({ madeAt, name }) => <TwoLines below={name}>{localMoment(madeAt)}</TwoLines> },
    { heading: 'Why', cell: ({ reason }) => reasons[reason] },
    { heading: 'Size', kind: 'figure', cell: ({ bytes }) => `${formatFixed(bytes / 1e6, 1)} MB` },
    {
      heading: 'Actions',
      kind: 'actions',
      cell: (backup) => (
        <>
          <Button
            variant="quiet"
            icon={Download}
            disabled={save.isPending}
            onClick={() => save.mutate(backup.name)}
          >
            Save a copy
          </Button>
          <Button
            variant="quiet"
            icon={ArchiveRestore}
            disabled={backup.reason === 'damaged'}
            onClick={() => onRestore(backup)}
          >
            Restore
          </Button>
        </>
      ),
    },
  ];
  return (
    <>
      <ErrorNotice error={save.error} />
      <Panel title="Backups" subtitle="On the same disk as the workspace, so save a copy elsewhere too" flush>
        <DataTable label="Backups" columns={columns} rows={backups} keyOf={({ name }) => name} tall />
      </Panel>
    </>
  );
}

export function WorkspaceScreen(): ReactNode {
  const about = useOperation('about', {}).data;
  const list = useOperation('backups', {});
  const [source, setSource] = useState<Backup | File>();
  const [outcome, setOutcome] = useState<Outcome>();
  const action = useMutation({
    mutationFn: (name: 'checkWorkspace' | 'backUpWorkspace') => call(name, {}),
    onMutate: () => setOutcome(undefined),
    async onSuccess(check, name) {
      await list.refetch();
      setOutcome({ ...check, done: name === 'checkWorkspace' ? 'Checked' : 'Backed up' });
    },
  });
  return (
    <Page
      title="Workspace"
      subtitle={about?.workspaceFile}
      actions={
        <>
          <Button
            icon={Stethoscope}
            disabled={action.isPending}
            onClick={() => action.mutate('checkWorkspace')}
          >
            Check
          </Button>
          <FileButton icon={FileUp} disabled={action.isPending} onFiles={([file]) => setSource(file)}>
            Restore from a file
          </FileButton>
          <Button
            variant="primary"
            icon={Save}
            disabled={action.isPending}
            onClick={() => action.mutate('backUpWorkspace')}
          >
            Back up now
          </Button>
        </>
      }
    >
      {action.isPending && <Loading label="Reading the whole workspace…" compact />}
      <ErrorNotice error={action.error} />
      {outcome && <OutcomeNotice {...outcome} />}
      <Loaded query={list}>
        {({ folder, backups }) =>
          backups.length === 0 ? (
            <Empty title="No backups yet">
              A backup is one file with every dataset and run. It can be made while runs are under way.
            </Empty>
          ) : (
            <>
              <BackupTable backups={backups} onRestore={setSource} />
              <p className="muted small">Volscope never deletes a backup. They are in {folder}</p>
            </>
          )
        }
      </Loaded>
      {source && (
        <RestoreDialog
          source={source}
          onDone={(holds) => {
            action.reset();
            setOutcome({ done: 'Restored', problems: [], holds });
          }}
          onClose={() => setSource(undefined)}
        />
      )}
    </Page>
  );
}
