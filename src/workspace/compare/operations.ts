import { z } from 'zod';
import { operation } from '../operation.ts';
import { compareRuns } from './compare-runs.ts';

export const compareOperations = {
  compare: operation(
    z.object({ runs: z.array(z.string()), commonPeriod: z.boolean().optional() }),
    compareRuns,
  ),
};
