import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { startingOptions } from '../../views/run-kinds.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import { fetchOperation } from '../api/hooks.ts';
import { Loaded } from '../ui/states.tsx';
import { blankDraft, outlineOf, type FitDraft } from './draft.ts';
import type { Catalogues, Purpose } from './FitPage.tsx';
import { looksLikeBars, portfolioModel } from './guide.ts';

/** Few datasets are tried as the default, because each try reads one. */
const MAX_DATASETS_TRIED = 8;

interface Props extends Catalogues, Purpose {
  /** Several columns are wanted, as a portfolio always does. */
  wide?: boolean;
  children(draft: FitDraft): ReactNode;
}

/** A form starts from the newest dataset that its model can take. Counts, for one, have no VaR. */
export function StartingDraft({
  datasets,
  models,
  kind,
  portfolio,
  wide = portfolio,
  children,
}: Props): ReactNode {
  const draftOf = ({ id }: DatasetSummary): FitDraft => ({
    ...blankDraft(id, ((portfolio && portfolioModel(models)) || models[0]).name),
    ...startingOptions(kind),
    // Simple returns make a portfolio's VaR exact.
    ...(portfolio && { selection: { returns: 'simple' }, needsPortfolio: true }),
  });
  const candidates = datasets
    .filter(({ latest, columns }) => latest && (!wide || columns.length > 1))
    .sort((a, b) => (wide ? Number(looksLikeBars(a.columns)) - Number(looksLikeBars(b.columns)) : 0))
    .slice(0, MAX_DATASETS_TRIED);
  const drafts = (candidates.length > 0 ? candidates : [datasets[0]]).map(draftOf);
  const query = useQuery({
    queryKey: ['starting draft', drafts],
    initialData: drafts.length === 1 ? drafts[0] : undefined,
    staleTime: Infinity,
    async queryFn() {
      for (const draft of drafts) {
        const { error } = await fetchOperation('describeFit', outlineOf(draft));
        if (error === undefined) return draft;
      }
      return drafts[0];
    },
  });
  return <Loaded query={query}>{children}</Loaded>;
}
