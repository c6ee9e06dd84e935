// The ways in which forecasts of the same periods are scored and tested.
import { Random } from '../numerics/random.ts';
import { mean } from '../numerics/statistics.ts';
import type { BacktestResult, ScoredForecast } from '../risk/backtest-types.ts';
import { percent } from '../risk/checks/finding.ts';
import { heaviestPeriod } from '../risk/diagnosis/influence.ts';
import { fisslerZiegelLosses } from '../risk/fissler-ziegel.ts';
import { quantileLoss } from '../risk/score.ts';
import { confidenceSet, SET_SIGNIFICANCE } from './confidence-set.ts';
import { dieboldMariano, holm } from './diebold-mariano.ts';
import { groupsOf, rankAmong, sameValue } from './same-data.ts';
import type { LossComparison } from './types.ts';

/** With fewer forecasts that do not overlap, neither Diebold-Mariano nor the confidence set keeps its size. */
const MIN_NON_OVERLAPPING = 20;

/** A backtest with the forecasts that are compared. */
export interface Track {
  run: number;
  backtest: BacktestResult;
  forecasts: ScoredForecast[];
  /** Each period's time, or its number from 1. */
  positions: Float64Array;
  dated: boolean;
}

interface Loss {
  name: string;
  label: string;
  series: { run: number; values: Float64Array }[];
}

/** The log score is of all the series together where there are several, so that it does not depend on the portfolio. */
export function logScores({ backtest, forecasts }: Track): Float64Array | undefined {
  const scores = Float64Array.from(
    forecasts,
    (row) => (backtest.portfolio ? row.jointLogDensity : row.logDensity) ?? NaN,
  );
  return scores.every(Number.isFinite) ? scores : undefined;
}

function largestGroup(tracks: Track[], goTogether: (a: Track, b: Track) => boolean): Track[] {
  const [places = []] = groupsOf([...tracks.keys()], (a, b) => goTogether(tracks[a], tracks[b]));
  return places.map((place) => tracks[place]);
}

/** Portfolios of other weights have other returns, and the calmer one would win whatever its VaR. */
export const sameReturns = (a: Track, b: Track): boolean =>
  a.forecasts.every(({ realized }, t) => sameValue(realized, b.forecasts[t].realized));

/** The losses of one level's figures. `title` goes into labels such as "1% VaR loss". */
const TAIL_LOSSES = [
  { name: 'fz0', title: 'FZ0 loss', losses: fisslerZiegelLosses },
  {
    name: 'var',
    title: 'VaR loss',
    losses: (forecasts: ScoredForecast[], levels: number[], position: number): Float64Array =>
      Float64Array.from(forecasts, (row) => quantileLoss(row, levels, position)),
  },
];

/** Each loss summed over the levels that all runs have, then at each level. A run without it is left out. */
function tailLosses(all: Track[]): Loss[] {
  const tracks = largestGroup(all, sameReturns);
  const levelsOf = ({ backtest }: Track): number[] => backtest.options.levels;
  const levels = [...new Set(tracks.flatMap(levelsOf))].sort((a, b) => a - b);
  const shared = levels.filter((level) => tracks.every((track) => levelsOf(track).includes(level)));
  return TAIL_LOSSES.flatMap(({ name, title, losses }) => {
    const seriesAt = (summed: number[]): Loss['series'] =>
      tracks
        .filter((track) => summed.every((level) => levelsOf(track).includes(level)))
        .map((track) => ({
          run: track.run,
          values: summed
            .map((level) => losses(track.forecasts, levelsOf(track), levelsOf(track).indexOf(level)))
            .reduce((sum, values) => sum.map((value, t) => value + values[t])),
        }))
        .filter(({ values }) => values.every(Number.isFinite));
    return [
      ...(shared.length > 1 ? [{ name, label: `${title} over all levels`, series: seriesAt(shared) }] : []),
      ...levels.map((level) => ({
        name: `${name}-${level}`,
        label: `${percent(level)} ${title}`,
        series: seriesAt([level]),
      })),
    ];
  });
}

/** Under one rule that seeks the least variance, the better covariance forecast gives the calmer portfolio. */
function varianceLoss(all: Track[]): Loss {
  const termsOf = ({ backtest: { options } }: Track): string =>
    [options.portfolio, options.rebalanceEvery, options.maxWeight].join();
  const seekers = all.filter(
    ({ backtest: { options } }) => options.portfolio === 'min-variance' || options.portfolio === 'long-only',
  );
  const series = largestGroup(seekers, (a, b) => termsOf(a) === termsOf(b)).map(({ run, forecasts }) => {
    const returns = Float64Array.from(forecasts, ({ realized }) => realized);
    const centre = mean(returns);
    return { run, values: returns.map((value) => (value - centre) ** 2) };
  });
  return { name: 'portfolio-variance', label: 'portfolio variance', series };
}

/** Leaves out, for each rival in turn, the period in which the leader gained most on it. */
function reversalOf({ series }: Loss, { forecasts, positions, dated }: Track): LossComparison['reversal'] {
  const lowest = (keep: (value: number, t: number) => boolean): Loss['series'] =>
    series.map((one) => ({ ...one, mean: mean(one.values.filter(keep)) })).sort((a, b) => a.mean - b.mean);
  const [leader, ...rivals] = lowest(() => true);
  for (const rival of rivals) {
    const gains = rival.values.map((value, t) => value - leader.values[t]);
    const { period, keep } = heaviestPeriod(forecasts, gains);
    if (mean(gains) > 0 && mean(gains.filter(keep)) < 0)
      return { position: positions[period], dated, leader: leader.run, otherwise: lowest(keep)[0].run };
  }
  return undefined;
}

function testLoss(loss: Loss, track: Track): LossComparison {
  const { name, label, series } = loss;
  const { horizon } = track.backtest.options;
  const means = series.map(({ values }) => mean(values));
  const scores = series.map(({ run }, i) => ({ run, meanLoss: means[i], rank: rankAmong(means[i], means) }));
  const { length } = series[0].values;
  if (length < MIN_NON_OVERLAPPING * horizon) {
    const untested = `${length} forecasts are too few to test: at this horizon that takes ${MIN_NON_OVERLAPPING * horizon}.`;
    return { name, label, scores, pairs: [], untested };
  }
  const tests = series.flatMap((a, i) =>
    series.slice(i + 1).map((b) => ({
      a: a.run,
      b: b.run,
      ...dieboldMariano(
        a.values.map((value, t) => value - b.values[t]),
        horizon,
      ),
    })),
  );
  const adjusted = holm(tests.map(({ pValue }) => pValue));
  const setPs = confidenceSet(
    series.map(({ values }) => values),
    horizon,
    Random.from('confidence set'),
  );
  return {
    name,
    label,
    scores: scores.map((score, i) => ({ ...score, setP: setPs[i], inSet: setPs[i] >= SET_SIGNIFICANCE })),
    pairs: tests.map((test, i) => ({ ...test, adjustedP: adjusted[i] })),
    reversal: reversalOf(loss, track),
  };
}

/**
 * The loss that covers the most runs comes first. Among equals that is the one that uses the most of a forecast:
 * the log score, then FZ0, which judges VaR and ES, then the loss of the VaR alone.
 */
export function compareLosses(tracks: Track[]): LossComparison[] {
  const series = tracks.flatMap((track) => {
    const scores = logScores(track);
    return scores ? [{ run: track.run, values: scores.map((score) => -score) }] : [];
  });
  return [{ name: 'log-score', label: 'log score', series }, ...tailLosses(tracks), varianceLoss(tracks)]
    .filter((loss) => loss.series.length > 1)
    .sort((a, b) => b.series.length - a.series.length)
    .map((loss) => testLoss(loss, tracks[0]));
}

/** The losses that the recommendation heeds. Those of VaR and ES judge the same few days, so only their first counts. */
export function heededLosses(losses: LossComparison[]): LossComparison[] {
  const ofTail = losses.filter(({ name }) => TAIL_LOSSES.some((loss) => name.startsWith(loss.name)));
  return losses.filter((loss) => !ofTail.slice(1).includes(loss));
}
