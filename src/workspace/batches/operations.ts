import { z } from 'zod';
import { noInput, operation } from '../operation.ts';
import { fitRequestSchema } from '../spec.ts';
import type { Workspace } from '../workspace.ts';
import * as batches from './batches.ts';
import { exportBatch, viewBatch } from './table.ts';
import { batchQuerySchema, type BatchSummary } from './types.ts';

const ofBatch = z.object({ batch: z.string() });
const ofTable = ofBatch.extend(batchQuerySchema.shape);

const summary = (workspace: Workspace, { batch }: { batch: string }): BatchSummary =>
  workspace.store.batches.get(batch).summary;

export const batchOperations = {
  /** For the live form. A fault comes back in `error`. */
  describeBatch: operation(fitRequestSchema, batches.describeBatch),
  /** Returns as soon as the batch is stored. It is refused only if it suits none of its series. */
  startBatch: operation(fitRequestSchema, async (workspace, request) =>
    summary(workspace, await batches.startBatch(workspace, request)),
  ),
  batches: operation(noInput, batches.listBatches),
  batch: operation(ofTable, (workspace, { batch, ...query }) => viewBatch(workspace, batch, query)),
  exportBatch: operation(
    ofTable.extend({ format: z.enum(['csv', 'json']) }),
    (workspace, { batch, format, ...query }) => exportBatch(workspace, batch, format, query),
  ),
  cancelBatch: operation(ofBatch, (workspace, { batch }) => batches.cancelBatch(workspace, batch)),
  /** Carries on with every series that has no result, failed ones too. */
  resumeBatch: operation(ofBatch, (workspace, { batch }) =>
    summary(workspace, batches.resumeBatch(workspace, batch)),
  ),
  deleteBatch: operation(ofBatch, (workspace, { batch }) => batches.deleteBatch(workspace, batch)),
  restoreBatch: operation(ofBatch, (workspace, { batch }) => batches.restoreBatch(workspace, batch)),
  purgeBatch: operation(ofBatch, (workspace, { batch }) => batches.purgeBatch(workspace, batch)),
};
