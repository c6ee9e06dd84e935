import { z } from 'zod';
import { readOptionsSchema } from '../data/read-options.ts';
import { realizedOptionsSchema } from '../data/realized/options.ts';
import { intradayRequestSchema } from '../data/realized/simulated.ts';
import type { RealizedApi, RealizedRequest, RealizedView } from '../workspace/realized/api.ts';
import * as realized from '../workspace/realized/realized.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';
import type { Uploads } from './uploads.ts';

const named = { name: z.string().optional() };
const request = z.object({
  source: z.union([
    z.object({ upload: z.string(), options: readOptionsSchema.optional() }),
    z.object({ dataset: z.string() }),
  ]),
  options: realizedOptionsSchema,
});

export function realizedOperations(workspace: Workspace, uploads: Uploads): Handlers<RealizedApi> {
  const measure = ({ source, options }: RealizedRequest): Promise<RealizedView> =>
    realized.measureRealized(workspace, 'upload' in source ? uploads.file(source) : source, options);
  return {
    previewRealized: [request, measure],
    storeRealized: [
      request.extend(named),
      async (input) => realized.storeRealized(workspace, await measure(input), input.name),
    ],
    realizedCsv: [request, async (input) => realized.realizedCsv(workspace, await measure(input))],
    simulateIntraday: [
      intradayRequestSchema.extend(named),
      (input) => realized.simulateIntraday(workspace, input),
    ],
    simulateIntradayCsv: [intradayRequestSchema, (input) => realized.simulateIntradayCsv(workspace, input)],
  };
}
