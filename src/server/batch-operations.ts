import { z } from 'zod';
import { batchFlags, type BatchApi, type BatchRequest, type BatchSummary } from '../workspace/batches/api.ts';
import * as batches from '../workspace/batches/batches.ts';
import { exportBatch, viewBatch } from '../workspace/batches/table.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';

const ofBatch = z.object({ batch: z.string() });
const ofTable = ofBatch.extend({
  sort: z.string().optional(),
  reverse: z.boolean().optional(),
  flagged: z.enum(['any', ...batchFlags]).optional(),
  search: z.string().optional(),
});

export function batchOperations(workspace: Workspace, request: z.ZodType<BatchRequest>): Handlers<BatchApi> {
  const summary = ({ batch }: { batch: string }): BatchSummary =>
    batches.batchesOf(workspace).get(batch).summary;
  return {
    describeBatch: [request, (input) => batches.describeBatch(workspace, input)],
    startBatch: [request, async (input) => summary(await batches.startBatch(workspace, input))],
    batches: [z.object({}), () => batches.listBatches(workspace)],
    batch: [ofTable, ({ batch, ...query }) => viewBatch(workspace, batch, query)],
    exportBatch: [
      ofTable.extend({ format: z.enum(['csv', 'json']) }),
      ({ batch, format, ...query }) => exportBatch(workspace, batch, format, query),
    ],
    cancelBatch: [ofBatch, ({ batch }) => batches.cancelBatch(workspace, batch)],
    resumeBatch: [ofBatch, ({ batch }) => summary(batches.resumeBatch(workspace, batch))],
    deleteBatch: [ofBatch, ({ batch }) => batches.deleteBatch(workspace, batch)],
    restoreBatch: [ofBatch, ({ batch }) => batches.restoreBatch(workspace, batch)],
    purgeBatch: [ofBatch, async ({ batch }) => void (await batches.purgeBatch(workspace, batch))],
  };
}
