import { z } from 'zod';
import { realizedOptionsSchema } from '../../data/realized/options.ts';
import { intradayRequestSchema } from '../../data/realized/simulated.ts';
import { uploadReadingSchema, type Uploads } from '../datasets/uploads.ts';
import { operation } from '../operation.ts';
import type { Workspace } from '../workspace.ts';
import * as realized from './realized.ts';
import type { RealizedView } from './types.ts';

const named = { name: z.string().optional() };
const request = z.object({
  source: z.union([uploadReadingSchema, z.object({ dataset: z.string() })]),
  options: realizedOptionsSchema,
});

export type RealizedRequest = z.infer<typeof request>;

const measure = (
  workspace: Workspace,
  { source, options }: RealizedRequest,
  uploads: Uploads,
): Promise<RealizedView> =>
  realized.measureRealized(workspace, 'upload' in source ? uploads.file(source) : source, options);

export const realizedOperations = {
  previewRealized: operation(request, measure),
  storeRealized: operation(request.extend(named), async (workspace, input, uploads) =>
    realized.storeRealized(workspace, await measure(workspace, input, uploads), input.name),
  ),
  realizedCsv: operation(request, async (workspace, input, uploads) =>
    realized.realizedCsv(workspace, await measure(workspace, input, uploads)),
  ),
  simulateIntraday: operation(intradayRequestSchema.extend(named), realized.simulateIntraday),
  simulateIntradayCsv: operation(intradayRequestSchema, realized.simulateIntradayCsv),
};
