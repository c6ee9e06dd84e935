import { distinctParameterSets } from '../estimation/fitted.ts';
import { singleSeriesPrediction, type Forecaster, type Future, type Prediction } from '../../forecaster.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';
import { meanReturn } from '../returns/mean.ts';
import type { Problem } from '../../types.ts';
import type { Random } from '../../../numerics/random.ts';
import { firstReaching } from '../../../numerics/select.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import type { FitResult } from '../../../result.ts';
import { Mixture, type MixturePart } from '../../../laws/mixture.ts';
import { CheckedFilter } from '../../../filters/grid/checked-filter.ts';
import { returnFeed, type Feed } from './feed.ts';
import { GridLimit, withinLimits, type Row } from '../../../filters/grid/grid.ts';
import { type ReturnModel } from './return-model.ts';
import { moments } from '../../../filters/grid/series.ts';

const MIXED_DRAWS = 32;
const FORGETTING = 10;
/** The share of the posterior that may be left out because no grid can follow it. */
const MAX_LOST = 0.1;
/** In log-variance. The law of a return changes little over this distance. */
const WIDEST_STRIDE = 0.4;

/** One set of parameters, with its own filter. */
interface Member<Datum> {
  model: ReturnModel<Datum>;
  filter: CheckedFilter<Datum>;
  /** Of its part of the estimation window, which the draws have already been weighted by. */
  fittedLogLikelihood: number;
}

/** The returns that still bear on the state. Earlier ones would count for exp(-FORGETTING) even if these said nothing. */
function remembered<Datum>({ data }: Feed<Datum>, { persistence }: ReturnModel<Datum>): ArrayLike<Datum> {
  return data.slice(-Math.ceil(FORGETTING / (1 - persistence)));
}

/** Every `stride`th cell of a smooth law is itself a quadrature rule for it, tails included. */
function mixturePart(law: Row[], stride: number, share: number): Pick<MixturePart, 'weights' | 'sds'> {
  const kept: number[] = [];
  const sds: number[] = [];
  for (const { start, spacing, weights } of law) {
    for (let i = 0; i < weights.length; i += stride) {
      kept.push(weights[i]);
      sds.push(Math.exp((start + i * spacing) / 2));
    }
  }
  const scale = share / sumOf(kept);
  return { weights: kept.map((weight) => weight * scale), sds };
}

/** Forecasts by the exact filter. Posterior draws are mixed, and reweighted by how well each foresaw the new data. */
export class GridForecaster<Datum = number> implements Forecaster {
  private readonly feed: Feed<Datum>;
  private readonly mean: number;
  private readonly minMembers: number;
  private members: Member<Datum>[];
  private lastReturn: number;

  /** `feed` is for a filter that takes more than the returns. */
  constructor(
    { sample, options }: Problem,
    fit: Pick<FitResult, 'parameters' | 'draws'>,
    modelAt: (values: Values) => ReturnModel<Datum>,
    feed = returnFeed({ sample, options }) as Feed<unknown> as Feed<Datum>,
  ) {
    this.feed = feed;
    this.lastReturn = sample.values[0].at(-1) ?? NaN;
    const sets = distinctParameterSets(fit, MIXED_DRAWS);
    this.mean = meanReturn(sample.values[0], options);
    this.minMembers = (1 - MAX_LOST) * sets.length;
    this.members = this.survivors(sets, (values) => {
      const model = modelAt(values);
      const filter = new CheckedFilter(model.family, sets.length > 1 ? remembered(feed, model) : feed.data);
      return { model, filter, fittedLogLikelihood: filter.logLikelihood };
    });
  }

  update(returns: ArrayLike<number>, covariates?: ArrayLike<number>): void {
    const datum = this.feed.next(returns[0], covariates);
    this.lastReturn = returns[0];
    this.members = this.survivors(this.members, (member) => {
      member.filter.update(datum);
      return member;
    });
  }

  predict(): Prediction {
    const parts = this.weighted().map(({ model, law, share }): MixturePart => {
      const step = this.members.length > 1 ? Math.min(moments(law).sd, WIDEST_STRIDE) : 0;
      const stride = Math.max(Math.floor(step / law[0].spacing), 1);
      return {
        law: model.errors,
        mean: this.meanAfter(model, this.lastReturn),
        ...mixturePart(law, stride, share),
      };
    });
    return singleSeriesPrediction(new Mixture(parts));
  }

  futures(random: Random): (future: Future) => void {
    const starts: { model: ReturnModel<Datum>; row: Row; cell: number }[] = [];
    const totals: number[] = [];
    let total = 0;
    for (const { model, law, share } of this.weighted()) {
      for (const row of law) {
        row.weights.forEach((weight, cell) => {
          starts.push({ model, row, cell });
          totals.push((total += share * weight));
        });
      }
    }
    return ({ returns: [returns], volatility: [volatility] }) => {
      const start = starts[firstReaching(totals, total * random.uniform())];
      start.model.simulate(start, random, returns, volatility);
      for (let t = 0; t < returns.length; t++)
        returns[t] += this.meanAfter(start.model, t > 0 ? returns[t - 1] : this.lastReturn);
    };
  }

  private meanAfter(model: ReturnModel<Datum>, previous: number): number {
    return model.meanAfter?.(previous) ?? this.mean;
  }

  private weighted(): { model: ReturnModel<Datum>; law: Row[]; share: number }[] {
    const scores = this.members.map(
      ({ filter, fittedLogLikelihood }) => filter.logLikelihood - fittedLogLikelihood,
    );
    const best = Math.max(...scores);
    const total = scores.reduce((sum, score) => sum + Math.exp(score - best), 0);
    return this.members.map(({ model, filter }, i) => ({
      model,
      law: filter.predicted(),
      share: Math.exp(scores[i] - best) / total,
    }));
  }

  private survivors<Item>(items: Item[], follow: (item: Item) => Member<Datum>): Member<Datum>[] {
    const outcomes = items.map((item) => withinLimits(() => follow(item)));
    const members = outcomes.filter((outcome): outcome is Member<Datum> => !(outcome instanceof GridLimit));
    if (members.length < this.minMembers) throw outcomes.find((outcome) => outcome instanceof GridLimit);
    return members;
  }
}
