// Backtests, compared on the periods that they forecast.
import { mean } from '../numerics/statistics.ts';
import { wholeOf } from '../risk/cumulative-return.ts';
import { evaluateForecasts, withAllLosses } from '../risk/evaluate.ts';
import { meanFisslerZiegel } from '../risk/fissler-ziegel.ts';
import { performanceOf } from '../risk/portfolio/ledger.ts';
import { isScored } from '../risk/score.ts';
import { backtestSummary } from '../risk/summary.ts';
import { compareLosses, logScores, sameReturns, type Track } from './losses.ts';
import { comparable, positionsOf, seriesObstacle, type Span } from './same-data.ts';
import { complexityOf } from './soundness.ts';
import type { BacktestComparison, BacktestScore, Entrant, Findings } from './types.ts';

/** A track with the time of each forecast's target. */
interface Dated extends Track {
  targets: number[];
  /** A key for each target, which is unique even where a date is repeated. */
  keys: string[];
}

function trackOf(entrant: Entrant, run: number): Dated[] {
  const { backtest } = entrant;
  if (!backtest) return [];
  const positions = positionsOf(entrant);
  const forecasts = backtest.forecasts.filter(isScored);
  const keys = forecasts.map(({ target }) => {
    let first = target;
    while (positions[first - 1] === positions[target]) first--;
    return `${positions[target]} ${target - first}`;
  });
  const targets = forecasts.map(({ target }) => positions[target]);
  return [{ run, backtest, forecasts, positions, dated: Boolean(entrant.times), keys, targets }];
}

function cutTo(track: Dated, keys: Set<string>): Dated {
  const isShared = (_: unknown, t: number): boolean => keys.has(track.keys[t]);
  const { forecasts, targets } = track;
  return {
    ...track,
    forecasts: forecasts.filter(isShared),
    targets: targets.filter(isShared),
    keys: track.keys.filter(isShared),
  };
}

/** The accounts from the first forecast to the last, as if wealth were 1 at their start. */
function portfolioOf(
  { problem, returns }: Entrant,
  { backtest, forecasts }: Track,
  isCut: boolean,
): BacktestScore['portfolio'] {
  const { portfolio, options } = backtest;
  if (!portfolio) return undefined;
  const { title, holdings, performance } = portfolio;
  if (!isCut) return { title, ...performance.statistics };
  const [first, last] = [forecasts[0].origin, forecasts[forecasts.length - 1].target];
  const entries = holdings
    .map((holding, t) => {
      const turnover = performance.turnover[t];
      const cost = Math.min((turnover * (options.costBps ?? 0)) / 10_000, 1);
      const netReturn = performance.returns[t] / wholeOf(problem.sample.unit);
      return { ...holding, turnover, cost, netReturn, grossReturn: (netReturn + cost) / (1 - cost) };
    })
    .filter(({ origin }) => origin >= first && origin < last);
  const plan = { problem, options, returns, testFrom: first + 1, windows: [] };
  return {
    title,
    ...performanceOf(plan, { entries, closing: entries[entries.length - 1].weights }).statistics,
  };
}

function scoreOf(entrant: Entrant, track: Track, isCut: boolean): BacktestScore {
  const { run, backtest, forecasts } = track;
  const evaluation = isCut ? evaluateForecasts(forecasts, backtest.options) : withAllLosses(backtest);
  const { levels } = backtestSummary({ ...backtest, evaluation });
  const scores = logScores(track);
  return {
    run,
    forecasts: forecasts.length,
    logScore: scores && mean(scores),
    levels: backtest.options.levels.map((level) => ({ level, ...levels[level] })),
    verdict: evaluation.verdict,
    portfolio: portfolioOf(entrant, track, isCut),
  };
}

/** Cumulative log scores are measured against the simplest run. */
function cumulativeScores(entrants: Entrant[], tracks: Dated[]): BacktestComparison['cumulative'] {
  const [baseline, ...others] = tracks
    .flatMap((track) => {
      const scores = logScores(track);
      return scores ? [{ run: track.run, scores }] : [];
    })
    .sort((a, b) => complexityOf(entrants[a.run]) - complexityOf(entrants[b.run]));
  if (others.length === 0) return undefined;
  const curves = others.map(({ run, scores }) => {
    let sum = 0;
    return { run, values: Array.from(scores, (score, t) => (sum += score - baseline.scores[t])) };
  });
  return {
    baseline: baseline.run,
    positions: tracks[0].targets,
    dated: Boolean(entrants[baseline.run].times),
    curves,
  };
}

function notesOn(entrants: Entrant[], tracks: Track[]): string[] {
  const densityless = tracks.filter((track) => !logScores(track)).map(({ run }) => entrants[run].label);
  const cause =
    tracks.at(0)?.backtest.options.horizon === 1
      ? `A log score needs a forecast density, and there is none from ${densityless.join('; ')}.`
      : 'Beyond one period ahead there is no reliable density, so there are no log scores.';
  const undefinedLosses = tracks.flatMap(({ run, backtest: { options }, forecasts }) =>
    options.levels
      .map((_, position) => meanFisslerZiegel(forecasts, options.levels, position))
      .flatMap((loss) => ('unavailable' in loss ? [`${entrants[run].label}: ${loss.unavailable}`] : [])),
  );
  return [
    ...undefinedLosses,
    ...(densityless.length > 0 ? [cause] : []),
    ...(tracks.every((track) => sameReturns(track, tracks[0]))
      ? []
      : [
          'Portfolios with other weights have other returns, so their VaR and ES losses are not ranked against each other.',
        ]),
  ];
}

/** With `onShared`, backtests of the same series are all cut to the periods that every one of them forecast. */
export function compareBacktests(
  entrants: Entrant[],
  onShared: boolean,
): { backtests?: BacktestComparison; shared?: Findings['shared']['backtests'] } {
  const whole = entrants.flatMap(trackOf);
  if (whole.length === 0) return {};
  const places = [...whole.keys()];
  const testSpan = (entrant: Entrant): Span => {
    const [{ forecasts, targets }] = whole.filter(({ run }) => entrants[run] === entrant);
    return [positionsOf(entrant)[forecasts[0].origin + 1], targets[targets.length - 1]];
  };
  const subjectObstacle = (a: number, b: number): string | undefined => {
    const [own, other] = [a, b].map((place) => entrants[whole[place].run]);
    const [ours, theirs] = [a, b].map((place) => whole[place].backtest.options.horizon);
    const [ourSide, theirSide] = [a, b].map((place) => whole[place].backtest.options.side ?? 'long');
    if (ourSide !== theirSide)
      return `It tests a ${ourSide} position, and ${other.label} a ${theirSide} one.`;
    return ours === theirs
      ? seriesObstacle(own, other, testSpan)
      : `Its horizon is ${ours}, and that of ${other.label} is ${theirs}.`;
  };

  const kin = comparable(places, subjectObstacle).ranked.map((place) => whole[place]);
  const keys = kin.reduce(
    (left, track) => new Set(track.keys.filter((key) => left.has(key))),
    new Set(kin.at(0)?.keys),
  );
  const isOffered = keys.size > 0 && kin.some((track) => track.keys.length > keys.size);
  const applied = isOffered && onShared;
  const tracks = whole.map((track) => (applied && kin.includes(track) ? cutTo(track, keys) : track));
  const periods = tracks.map((track) => track.keys.join());
  const { ranked, reasons } = comparable(
    places,
    (a, b) =>
      subjectObstacle(a, b) ??
      (periods[a] === periods[b]
        ? undefined
        : `It forecasts other periods than ${entrants[tracks[b].run].label}.`),
  );
  const rivals = ranked.map((place) => tracks[place]);
  const backtests = {
    scores: tracks.map((track, place) => ({
      ...scoreOf(entrants[track.run], track, track.keys.length < whole[place].keys.length),
      unranked: reasons.get(place),
    })),
    losses: compareLosses(rivals),
    cumulative: cumulativeScores(entrants, rivals),
    notes: notesOn(entrants, rivals),
  };
  if (!isOffered) return { backtests };
  const { targets } = cutTo(kin[0], keys);
  const { dated } = kin[0];
  const span = { from: targets[0], to: targets[targets.length - 1], dated, periods: keys.size };
  return { backtests, shared: { runs: kin.map(({ run }) => run), ...span, applied } };
}
