import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { formatCount } from '../../views/format.ts';
import type { Upload } from '../../workspace/datasets/types.ts';
import type { RunImport, RunSummary } from '../../workspace/runs/types.ts';
import { call, upload } from '../api/client.ts';
import { refresh, useAction } from '../api/hooks.ts';
import { announce } from '../frame/announcement.tsx';
import { navigate } from '../frame/route.ts';
import { homeOf } from '../runs/status.tsx';
import { localMoment } from '../ui/dates.ts';

export const nameOf = ({ name, title }: RunSummary): string => name ?? title;

const described = (runs: RunSummary[]): string =>
  runs.length === 1 ? `“${nameOf(runs[0])}”` : formatCount(runs.length, 'run');

/** Asks nothing first, because it can be undone. */
export function useDeleteRuns(
  onDone?: () => void,
): UseMutationResult<RunSummary[], Error, { runs: string[] }> {
  return useAction('deleteRuns', (runs) => {
    onDone?.();
    announce({
      text: `Deleted ${described(runs)}. Restorable until ${localMoment(runs[0].restorableUntil ?? '')}.`,
      undo: () => call('restoreRuns', { runs: runs.map(({ run }) => run) }).then(refresh),
    });
  });
}

export function useRestoreRuns(): UseMutationResult<RunSummary[], Error, { runs: string[] }> {
  return useAction('restoreRuns', (runs) => announce({ text: `Restored ${described(runs)}.` }));
}

const importVerbs: Record<RunImport['outcome'], string> = {
  created: 'Imported',
  unchanged: 'This workspace already had',
  restored: 'Restored the deleted run',
};

/** Stores uploaded run files, says what became of them, and opens the run if there is only one. */
export async function openRunFiles(uploads: Upload[]): Promise<void> {
  const imports = await call('importRuns', { uploads: uploads.map((file) => file.upload) });
  const sentences = imports.flatMap(({ summary, outcome, notes }) => [
    `${importVerbs[outcome]} ${described([summary])}`,
    ...notes,
  ]);
  announce({ text: `${[...new Set(sentences)].join('. ')}.` });
  const [{ summary }] = imports;
  if (imports.length === 1) navigate(homeOf(summary), summary.run);
  else navigate('runs');
  await refresh();
}

export function useRunImport(): UseMutationResult<void, Error, File[]> {
  return useMutation({ mutationFn: async (files) => openRunFiles(await Promise.all(files.map(upload))) });
}
