// What a filter notes in each period. The chain driver carries these as its paths, and averages them over filters.
import { selectQuantile } from '../../../numerics/select.ts';
import type { Problem } from '../../types.ts';
import type { Cloud } from './cloud.ts';
import { testedRegressors } from './setup.ts';

/** Enough that a band's end is as well known as the particles allow. */
const BAND_PARTICLES = 500;

export const bandNames = (name: string): string[] => [name, `5% ${name}`, `95% ${name}`];
export const oddsName = (column: string): string => `log odds for ${column}`;
export const VOLATILITY = 'filtered volatility';
/** Effective families: those that the period's estimates rest on, and the fewest in any model before a refresh. */
export const FAMILIES = 'families';
export const SURVIVORS = 'surviving families';

export const recordNames = (problem: Problem): string[] => [
  ...[VOLATILITY, ...Object.keys(problem.priors)].flatMap(bandNames),
  ...testedRegressors(problem).map(oddsName),
  FAMILIES,
  SURVIVORS,
];

/** The mean and 90% band of the volatility, then of the parameters at these places. */
export function bandsOf(cloud: Cloud, places: number[]): number[] {
  const { rows, weights } = cloud.state;
  const chosen = cloud.choose(BAND_PARTICLES, 0.5);
  const some = new Float64Array(BAND_PARTICLES);
  return [cloud.latest, ...places].flatMap((place) => {
    const valueOf = (i: number): number =>
      place === cloud.latest ? Math.exp(rows[i * cloud.width + place] / 2) : rows[i * cloud.width + place];
    let mean = 0;
    for (let i = 0; i < cloud.count; i++) if (weights[i] > 0) mean += weights[i] * valueOf(i);
    for (let k = 0; k < BAND_PARTICLES; k++) some[k] = valueOf(chosen[k]);
    return [mean, selectQuantile(some, 0.05), selectQuantile(some, 0.95)];
  });
}
