import {
  QueryClient,
  useMutation,
  useQuery,
  type UseMutationResult,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query';
import type { InputOf, OperationName, OutputOf } from '../../workspace/api.ts';
import { call } from './client.ts';

// The server is on this machine, so being offline is no reason to wait, and a refusal is no reason to retry.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false, gcTime: 30_000 },
    mutations: { networkMode: 'always' },
  },
});

type QueryOptions<Name extends OperationName> = Omit<UseQueryOptions<OutputOf<Name>>, 'queryKey' | 'queryFn'>;

/** Reads from the workspace. */
export function useOperation<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  options?: QueryOptions<Name>,
): UseQueryResult<OutputOf<Name>> {
  return useQuery({ queryKey: [name, input], queryFn: () => call(name, input), ...options });
}

/** Reads outside a component, and keeps the answer for any that asks next. */
export function fetchOperation<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  return queryClient.fetchQuery({ queryKey: [name, input], queryFn: () => call(name, input) });
}

const changeable: OperationName[] = [
  'datasets',
  'dataset',
  'runs',
  'runList',
  'activeRunCount',
  'runProgress',
];

/** Reads again whatever may have changed. */
export async function refresh(): Promise<void> {
  await Promise.all(changeable.map((changed) => queryClient.invalidateQueries({ queryKey: [changed] })));
}

/** Changes the workspace, then reads again whatever may have changed. */
export function useAction<Name extends OperationName>(
  name: Name,
  onDone?: (output: OutputOf<Name>) => void,
): UseMutationResult<OutputOf<Name>, Error, InputOf<Name>> {
  return useMutation({
    mutationFn: (input: InputOf<Name>) => call(name, input),
    async onSuccess(output) {
      // Leave a screen before refreshing it: what it showed may be gone.
      if (onDone) {
        onDone(output);
        await new Promise(requestAnimationFrame);
      }
      await refresh();
    },
  });
}
