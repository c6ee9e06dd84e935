// Whether breaches come in bursts. Christoffersen's test sees only those of successive periods.
import type { ScoredForecast } from '../backtest-types.ts';
import { binomialSurvival } from '../checks/binomial.ts';
import { exceeds } from '../score.ts';
import { tailPositions } from './tails.ts';

/** A trading week. */
export const CLUSTER_SPAN = 5;

export interface Clustering {
  level: number;
  breaches: number;
  /** Breaches that came within `CLUSTER_SPAN` forecasts of the one before. */
  close: number;
  expected: number;
  pValue: number;
}

/** The gaps are set against the breaches' own rate, so that too many breaches do not pass for clusters. */
function clusteringAt(forecasts: ScoredForecast[], level: number, position: number): Clustering {
  const places = [...forecasts.keys()].filter((t) => exceeds(forecasts[t], position));
  const gaps = places.slice(1).map((place, i) => place - places[i]);
  const close = gaps.filter((gap) => gap <= CLUSTER_SPAN).length;
  const chance = 1 - (1 - places.length / forecasts.length) ** CLUSTER_SPAN;
  const pValue = binomialSurvival(close, gaps.length, chance);
  return { level, breaches: places.length, close, expected: gaps.length * chance, pValue };
}

/** The level at which breaches cluster most clearly, if they do. The forecasts must not overlap. */
export function findClustering(
  forecasts: ScoredForecast[],
  levels: number[],
  significance: number,
): Clustering | undefined {
  return tailPositions(levels)
    .map((position) => clusteringAt(forecasts, levels[position], position))
    .filter(({ pValue }, _, all) => pValue * all.length < significance)
    .sort((a, b) => a.pValue - b.pValue)
    .at(0);
}
