import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { DatasetSummary, ModelSummary } from '../../workspace/views.ts';
import { call } from '../api/client.ts';
import { Loaded } from '../ui/states.tsx';
import { blankDraft, outlineOf, type FitDraft } from './draft.ts';
import { portfolioModel } from './guide.ts';

/** Each one that is tried has to be read. */
const MOST_TRIED = 8;

/** Simple returns make its VaR exact. */
const portfolioDraft = (dataset: DatasetSummary, models: ModelSummary[]): FitDraft => ({
  ...blankDraft(dataset.id, (portfolioModel(models) ?? models[0]).name),
  selection: { returns: 'simple' },
  backtest: {},
  needsPortfolio: true,
});

interface Props {
  datasets: DatasetSummary[];
  models: ModelSummary[];
  children(draft: FitDraft): ReactNode;
}

/** A new portfolio starts from the newest dataset that can make one. Counts, or one asset's highs and lows, cannot. */
export function PortfolioDraft({ datasets, models, children }: Props): ReactNode {
  const wide = datasets.filter(({ latest, columns }) => latest && columns.length > 1).slice(0, MOST_TRIED);
  const query = useQuery({
    queryKey: ['portfolio dataset', wide.map(({ id }) => id)],
    async queryFn() {
      for (const dataset of wide) {
        const { error } = await call('describeFit', outlineOf(portfolioDraft(dataset, models)));
        if (error === undefined) return dataset;
      }
      return wide[0] ?? datasets[0];
    },
  });
  return <Loaded query={query}>{(dataset) => children(portfolioDraft(dataset, models))}</Loaded>;
}
