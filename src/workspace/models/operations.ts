import { z } from 'zod';
import { modelRequestSchema } from '../../engine/models/problem.ts';
import { noInput, operation } from '../operation.ts';
import { describeModel, listModels } from './models.ts';
import { listModelSets } from './sets.ts';

export const modelOperations = {
  models: operation(noInput, listModels),
  modelSets: operation(noInput, listModelSets),
  /** For a form without data, such as the simulator's. `series` names the series. */
  describeModel: operation(
    modelRequestSchema.extend({ series: z.array(z.string()).min(1).optional() }),
    (_, { series, ...request }) => describeModel(request, series && { names: series, unit: 'percent' }),
  ),
};
