import type { ModelSummary, RunSummary } from '../../workspace/views.ts';
import { useOperation } from '../api/hooks.ts';

/** The catalogue's description of a run's method, once it has loaded. */
export function useMethod({ model, method }: RunSummary): ModelSummary['methods'][number] | undefined {
  return useOperation('models', {})
    .data?.find(({ name }) => name === model)
    ?.methods.find(({ name }) => name === method);
}
