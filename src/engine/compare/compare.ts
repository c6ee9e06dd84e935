import { compareBacktests } from './backtests.ts';
import { compareFits, sharedSample } from './fits.ts';
import { parameterRows, pathOverlays, posteriorOverlays } from './overlays.ts';
import { recommend } from './recommend.ts';
import { compareSamplers } from './samplers.ts';
import type { Entrant, Findings } from './types.ts';

/** Each fit brings its `evidenceOf`, which is the slow part and does not depend on the other runs. */
export function compare(entrants: Entrant[], onCommonPeriod = false): Findings {
  const { backtests, shared } = compareBacktests(entrants, onCommonPeriod);
  const overlays = pathOverlays(entrants);
  const basis = {
    parameters: parameterRows(entrants),
    posteriors: posteriorOverlays(entrants),
    volatility: overlays.filter(({ quantity }) => quantity === 'volatility'),
    states: overlays.filter(({ quantity }) => quantity !== 'volatility'),
    fits: compareFits(entrants),
    samplers: compareSamplers(entrants),
    backtests,
    shared: { fits: sharedSample(entrants), backtests: shared },
  };
  return { recommendation: recommend(entrants, basis), ...basis };
}
