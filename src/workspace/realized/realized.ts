// The operations on intraday prices.
import type { RealizedOptions } from '../../data/realized/options.ts';
import type { IntradayRequest } from '../../data/realized/simulated.ts';
import type { SourceFile } from '../../workers/files.ts';
import { addDataset, nameFromFiles } from '../datasets/datasets.ts';
import type { ImportResult } from '../datasets/types.ts';
import { csvDownload, type Download } from '../downloads.ts';
import type { Workspace } from '../workspace.ts';
import type { RealizedView } from './types.ts';

export type PriceSource = SourceFile | { dataset: string };

const MAX_STEM_LENGTH = 160;

export async function measureRealized(
  { store, pool }: Workspace,
  from: PriceSource,
  options: RealizedOptions,
): Promise<RealizedView> {
  const origin = 'dataset' in from ? store.datasets.get(from.dataset) : from;
  const [source, stem] =
    'hash' in origin ? [store.contents.table(origin.hash), origin.name] : [origin, nameFromFiles([origin])];
  return {
    ...(await pool.run('realized.measure', { source, options })),
    suggestedName: `${stem.slice(0, MAX_STEM_LENGTH)} ${options.counts ? 'counts' : 'realized'}`,
  };
}

export async function storeRealized(
  workspace: Workspace,
  view: RealizedView,
  name = view.suggestedName,
): Promise<ImportResult> {
  return addDataset(workspace, name, await workspace.pool.run('realized.content', view));
}

export async function realizedCsv({ pool }: Workspace, view: RealizedView): Promise<Download> {
  return csvDownload(
    view.suggestedName.replace(/[^\p{L}\p{N}._-]+/gu, '-'),
    await pool.run('realized.csv', view.table),
  );
}

export async function simulateIntraday(
  workspace: Workspace,
  { name = 'Simulated intraday', ...request }: IntradayRequest & { name?: string },
): Promise<ImportResult> {
  return addDataset(workspace, name, await workspace.pool.run('realized.simulate', request));
}

export async function simulateIntradayCsv({ pool }: Workspace, request: IntradayRequest): Promise<Download> {
  return csvDownload('simulated-intraday', await pool.run('realized.simulateCsv', request));
}
