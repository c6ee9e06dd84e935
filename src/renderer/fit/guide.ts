// How the pickers group and recommend models and methods. All of it follows from the catalogue, and its order.
import { headingRank } from '../../data/kinds.ts';
import { means } from '../../data/vocabulary.ts';
import { formatFixed } from '../../views/format.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';

export interface GuideEntry {
  name: string;
  label: string;
  summary: string;
  /** Such as "2 to 20 series". */
  scope?: string;
  /** Why it would be refused, as in "needs 3 series". */
  obstacle?: string;
  isRecommended: boolean;
}

export interface GuideGroup {
  title: string;
  advice: string;
  entries: GuideEntry[];
}

export interface DataFacts {
  /** Columns that are selected, and that the dataset has. */
  chosen: number;
  available: number;
  periods?: number;
  isReturns?: boolean;
  isPortfolio: boolean;
}

type Purpose<Item> = Omit<GuideGroup, 'entries'> & { has(item: Item): boolean };

const ofReturns = ({ observes }: ModelSummary): boolean => observes === 'returns';
const isBaseline = ({ baseline }: ModelSummary): boolean => baseline === true;
const isMain = (model: ModelSummary): boolean => ofReturns(model) && !isBaseline(model) && !model.members;

const POOLS: Purpose<ModelSummary> = {
  title: 'Several models together',
  advice: 'For the best VaR and ES.',
  has: ({ members }) => members !== undefined,
};

const MODEL_PURPOSES: Purpose<ModelSummary>[] = [
  {
    title: 'Volatility of one series',
    advice: 'For the risk of one asset, index or fund.',
    has: (model) => isMain(model) && model.series.max === 1,
  },
  {
    title: 'Volatilities and correlations of several series',
    advice: 'For the risk of a portfolio.',
    has: (model) => isMain(model) && model.series.max > 1,
  },
  {
    title: 'Baselines',
    advice: 'Quick and familiar. Backtest one beside your model, to see what the model adds.',
    has: (model) => ofReturns(model) && isBaseline(model),
  },
  {
    title: 'Levels and counts',
    advice: 'For trends, betas and trade counts. They give no VaR.',
    has: (model) => !ofReturns(model),
  },
];

const METHOD_PURPOSES: Purpose<ModelSummary['methods'][number]>[] = [
  {
    title: 'Bayesian sampling',
    advice: 'Uses the priors, and gives every parameter a full distribution.',
    has: ({ usesPriors }) => usesPriors,
  },
  {
    title: 'Maximum likelihood',
    advice: 'One best estimate with standard errors. No priors, and no chains to check.',
    has: ({ maximisesLikelihood }) => maximisesLikelihood === true,
  },
  {
    title: 'Other estimators',
    advice: 'Comparisons rank them by their backtests only.',
    has: ({ usesPriors, maximisesLikelihood }) => !usesPriors && !maximisesLikelihood,
  },
];

function grouped<Item>(
  purposes: Purpose<Item>[],
  items: Item[],
  entryOf: (item: Item) => GuideEntry,
): GuideGroup[] {
  return purposes
    .map(({ has, ...heading }) => ({ ...heading, entries: items.filter(has).map(entryOf) }))
    .filter(({ entries }) => entries.length > 0);
}

function obstacleTo(model: ModelSummary, data: DataFacts): string | undefined {
  const { series, minObservations = 0 } = model;
  if (data.isReturns === false && ofReturns(model)) return 'needs prices or returns';
  if (data.isReturns && model.observes === 'counts') return 'needs counts';
  if (data.available < series.min) return `needs ${series.min} or more series`;
  if (Number(data.periods) < minObservations) return `needs ${formatFixed(minObservations)} periods`;
  // A model of one series takes the first column, as a user expects.
  return series.max > 1 && data.chosen > series.max ? `takes at most ${series.max} series` : undefined;
}

/** Whether columns are highs, lows and closes, and not one for each asset. H and LOW alone may be tickers. */
export const looksLikeBars = (columns: string[]): boolean =>
  columns.some(means.high) &&
  columns.some(means.low) &&
  columns.filter((name) => headingRank(name) !== 0).length > columns.length / 2;

/** A regression explains its first column, and factors are anchored on the first ones. */
export const hasFirstColumn = ({ series, observes, options }: ModelSummary): boolean =>
  series.max > 1 && (observes !== 'returns' || options.some(({ name }) => name === 'factors'));

/** A backtest makes many fits, so a portfolio starts from a baseline. */
export const portfolioModel = (models: ModelSummary[]): ModelSummary | undefined =>
  models.find((model) => model.series.min > 1 && isBaseline(model));

/** A model that chooses for itself is the best forecaster, so it leads wherever forecasts are the purpose. */
export const forecastersFirst = (models: ModelSummary[]): ModelSummary[] =>
  models.toSorted((a, b) => Number(b.members === 'chosen') - Number(a.members === 'chosen'));

/** The first on offer that takes the selection as it stands. */
function recommendedModel(models: ModelSummary[], data: DataFacts): ModelSummary | undefined {
  const able = models.filter((model) => !obstacleTo(model, data));
  if (data.isPortfolio) return portfolioModel(able);
  return able.find(({ series }) => series.min <= data.chosen && data.chosen <= series.max);
}

/** Without data, nothing is recommended or ruled out. */
export function modelGuide(models: ModelSummary[], data?: DataFacts): GuideGroup[] {
  const recommended = data && recommendedModel(models, data);
  const purposes = MODEL_PURPOSES.toSpliced(models[0].members ? 0 : 2, 0, POOLS);
  return grouped(purposes, models, (model) => {
    const { name, label, summary, series } = model;
    const scope = series.max > 1 ? `${series.min} to ${series.max} series` : '1 series';
    return {
      name,
      label,
      summary,
      scope,
      obstacle: data && obstacleTo(model, data),
      isRecommended: model === recommended,
    };
  });
}

export function methodGuide(
  { methods }: ModelSummary,
  unsupported: Record<string, string>,
  defaultMethod?: string,
): GuideGroup[] {
  const able = methods.length > 1 ? methods.filter(({ name }) => !unsupported[name]) : [];
  const recommended = able.find(({ name }) => name === defaultMethod) ?? able[0];
  return grouped(METHOD_PURPOSES, methods, (method) => {
    const { name, label, summary } = method;
    const obstacle = unsupported[name] && `not with ${unsupported[name]}`;
    return { name, label, summary, obstacle, isRecommended: method === recommended };
  });
}
