import { keepPreviousData, type UseQueryResult } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';
import { isActive } from '../runs/status.tsx';
import { InlineSelect } from '../ui/fields.tsx';
import { matches } from '../ui/NamePicker.tsx';

const POLL_MILLISECONDS = 1000;

export const isSought = (
  { run, name, title, portfolioTitle, kind, dataset, columns }: RunSummary,
  filter: string,
): boolean => matches([name, portfolioTitle, title, kind, dataset, ...columns, run].join(' '), filter);

/**
 * What a picker offers: the chosen runs, and either those outside batches or those of one batch, since a batch has
 * hundreds. `source` is the field that says which, and is absent while there are no batches.
 */
export function useChoosableRuns(chosen: string[]): {
  query: UseQueryResult<RunSummary[]>;
  source: ReactNode;
} {
  const [batch, setBatch] = useState('');
  const batches = (useOperation('batches', {}).data ?? []).filter(({ restorableUntil }) => !restorableUntil);
  const query = useOperation(
    'runs',
    { chosen, batch: batch || undefined },
    {
      placeholderData: keepPreviousData,
      refetchInterval: ({ state }) => state.data?.some(isActive) && POLL_MILLISECONDS,
    },
  );
  const choices = [
    { value: '', label: 'Single runs' },
    ...batches.map(({ batch: value, title, kind, dataset }) => ({
      value,
      label: `Batch: ${title} ${kind}s of ${dataset} · ${value}`,
    })),
  ];
  const source = batches.length > 0 && (
    <InlineSelect label="From" value={batch} choices={choices} onChange={setBatch} />
  );
  return { query, source };
}
