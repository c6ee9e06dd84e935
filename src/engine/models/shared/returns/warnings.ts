import { mention } from '../../../mention.ts';
import { autocovarianceOf } from '../../../numerics/autocorrelation.ts';
import { selectQuantile } from '../../../numerics/select.ts';
import { mean, present } from '../../../numerics/statistics.ts';
import type { Sample } from '../../types.ts';

const NOTABLE_ZERO_SHARE = 0.05;
const FEW_RETURNS = 100;
/** A return this many times the median size is suspect. The worst days of indices reach 40; unadjusted splits go beyond. */
const EXTREME_SIZE = 45;

function extremeReturnWarning(name: string, returns: Float64Array): string[] {
  const sizes = returns.map(Math.abs).filter((size) => size > 0);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const ratio = largest / selectQuantile(sizes, 0.5);
  if (!(ratio > EXTREME_SIZE)) return [];
  const period = returns.findIndex((value) => Math.abs(value) === largest);
  return [
    `Return ${period + 1} of "${name}" is ${Number(returns[period].toPrecision(4))}, ${Math.round(ratio)} times the usual size, and ` +
      'weighs heavily on the estimates. If it is a typo or a split, correct it; if it is real, prefer t errors.',
  ];
}

/** Whether calm and wild periods take turns, as day and night sessions do. Then a negative phi may fit best. */
export function alternates(returns: Float64Array, clearly = false): boolean {
  const sizes = returns.map((value) => Math.sqrt(Math.abs(value)));
  const usual = mean(present(sizes));
  const covariance = autocovarianceOf([sizes.map((size) => (Number.isNaN(size) ? usual : size))]);
  // Leverage alone can lift the second lag above the first in a long sample, but leaves the first well above zero.
  if (clearly && covariance(1) > covariance(2) / 2) return false;
  // Four standard errors of the difference, under independence.
  return (covariance(2) - covariance(1)) / covariance(0) > 4 * Math.sqrt(2 / returns.length);
}

/** Zero returns in a row that chance would hardly give. */
export const STALE_RUN = 10;

/** Warns of each series with a long run of stale prices. `harm` says what such a run does to the caller's model. */
export function staleWarnings({ names, values }: Sample, harm: string): string[] {
  return names.flatMap((name, column) => {
    let run = 0;
    const end = values[column].findIndex((value) => (run = value === 0 ? run + 1 : 0) === STALE_RUN);
    if (end < 0) return [];
    return [
      `"${name}" stands still for ${STALE_RUN} or more periods from return ${end + 2 - STALE_RUN}, which ${harm}. ` +
        'If those prices are stale, blank them.',
    ];
  });
}

/** Features of returns that any volatility model will fit, but that make its answer doubtful. */
export function returnWarnings({ names, values }: Sample): string[] {
  return names.flatMap((name, column) => {
    const returns = present(values[column]);
    const zeroShare = returns.filter((value) => value === 0).length / returns.length;
    const warnings = extremeReturnWarning(name, values[column]);
    if (zeroShare > NOTABLE_ZERO_SHARE) {
      warnings.push(
        `${Math.round(100 * zeroShare)}% of the returns of "${name}" are exactly zero. The model reads them as ` +
          'very calm periods, which exaggerates how much volatility moves. If they are stale prices, blank ' +
          'them, or resample to weeks.',
      );
    }
    if (returns.every((value) => value > 0)) {
      warnings.push(
        `Every return of "${name}" is positive. If the column holds prices, use ${mention('values')} prices.`,
      );
    }
    if (alternates(values[column], true)) {
      warnings.push(
        `Calm and wild periods of "${name}" take turns, as day and night sessions do. A persistent volatility misses that: model each kind of period apart, or join them in pairs.`,
      );
    }
    if (returns.length < FEW_RETURNS) {
      warnings.push(
        `"${name}" has only ${returns.length} returns, which say little about how volatility moves.`,
      );
    }
    return warnings;
  });
}
