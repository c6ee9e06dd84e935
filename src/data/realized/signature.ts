import { mean } from '../../engine/numerics/statistics.ts';
import { realizedVariance } from '../../engine/realized/estimators.ts';
import { intervalText, ROUND_INTERVALS, type Signature } from './options.ts';
import { sampled, type Market, type Path } from './ticks.ts';

const MIN_RETURNS = 6;
const BAR_MULTIPLES = [1, 2, 3, 4];

/** Andersen, Bollerslev, Diebold and Labys (2000): noise shows as a rise towards the shortest intervals. */
export function signatureOf(market: Market, all: { name: string; paths: Path[] }[]): Signature {
  const { assets, interval, session } = market;
  const multiples = assets.flatMap(({ step, isRegular }) =>
    isRegular ? BAR_MULTIPLES.map((count) => count * step) : [],
  );
  const suits = (length: number): boolean =>
    length >= ROUND_INTERVALS[0] &&
    length * MIN_RETURNS <= session.close - session.open &&
    assets.every(({ step, isRegular }) => (isRegular ? length % step === 0 : !(length < step)));
  const intervals = [...new Set([interval, ...[...ROUND_INTERVALS, ...multiples].filter(suits)])].sort(
    (a, b) => a - b,
  );
  return {
    intervals: intervals.map(intervalText),
    series: all
      .filter(({ paths }) => paths.length > 0)
      .map(({ name, paths }) => ({
        name,
        volatility: intervals.map((length) =>
          Math.sqrt(mean(paths.map((path) => realizedVariance(sampled(path, length))))),
        ),
      })),
  };
}
