import { z } from 'zod';
import type { CompareApi } from '../workspace/compare/api.ts';
import { compareRuns } from '../workspace/compare/compare-runs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';

export const compareOperations = (workspace: Workspace): Handlers<CompareApi> => ({
  compare: [
    z.object({ runs: z.array(z.string()), commonPeriod: z.boolean().optional() }),
    (input) => compareRuns(workspace, input),
  ],
});
