import type { ModelSummary } from '../../workspace/models/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';

/** The catalogue's description of a run's method, once it has loaded. */
export function useMethod({ model, method }: RunSummary): ModelSummary['methods'][number] | undefined {
  return useOperation('models', {})
    .data?.find(({ name }) => name === model)
    ?.methods.find(({ name }) => name === method);
}
