import type { ComponentProps, ReactNode } from 'react';
import { runKinds } from '../../views/run-kinds.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import { useOperation } from '../api/hooks.ts';
import { hrefTo } from '../frame/route.ts';
import { useHome } from '../runs/status.tsx';
import { Page } from '../ui/Page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { forecastersFirst } from './guide.ts';

export interface Catalogues {
  datasets: DatasetSummary[];
  models: ModelSummary[];
}

export interface Purpose {
  kind: RunSummary['kind'];
  /** A backtest of several series. */
  portfolio?: boolean;
}

interface Props extends Purpose, Partial<Pick<ComponentProps<typeof Page>, 'title' | 'subtitle' | 'parent'>> {
  /** The form brings its data along, so no dataset is needed. */
  hasOwnData?: boolean;
  children(catalogues: Catalogues): ReactNode;
}

/** The page around a form that starts runs. It loads the datasets, and the models that serve the purpose. */
export function FitPage({ kind, portfolio = false, hasOwnData, children, ...heading }: Props): ReactNode {
  const home = useHome(kind, portfolio);
  const suits = (model: ModelSummary): boolean =>
    runKinds[kind].suits(model) && (!portfolio || model.series.max > 1);
  const ordered = (models: ModelSummary[]): ModelSummary[] =>
    runKinds[kind].purpose === 'backtest' ? forecastersFirst(models) : models;
  const datasetsQuery = useOperation('datasets', {});
  const modelsQuery = useOperation('models', {});
  return (
    <Page
      title={`New ${portfolio ? 'portfolio' : kind}`}
      parent={{ label: home.label, href: hrefTo(home.name) }}
      subtitle="The defaults suit most series"
      {...heading}
    >
      <Loaded query={datasetsQuery}>
        {(datasets) =>
          datasets.length > 0 || hasOwnData ? (
            <Loaded query={modelsQuery}>
              {(models) => children({ datasets, models: ordered(models.filter(suits)) })}
            </Loaded>
          ) : (
            <Empty title={`There is no data to ${kind} yet`}>
              <a className="button primary" href={hrefTo('data')}>
                Add data
              </a>
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}
