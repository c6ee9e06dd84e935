import type { Sample } from './types.ts';

const NOTABLE_ZERO_SHARE = 0.05;
const FEW_RETURNS = 100;

/** Features of returns that any volatility model will fit, but that make its answer doubtful. */
export function returnWarnings({ names, values }: Sample): string[] {
  return names.flatMap((name, column) => {
    const returns = values[column].filter((value) => !Number.isNaN(value));
    const zeroShare = returns.filter((value) => value === 0).length / returns.length;
    const warnings: string[] = [];
    if (zeroShare > NOTABLE_ZERO_SHARE) {
      warnings.push(
        `${Math.round(100 * zeroShare)}% of the returns of "${name}" are exactly zero. The model reads them as ` +
          'very calm periods, which exaggerates how much volatility moves. If they are stale prices, blank ' +
          'them, or resample to weeks.',
      );
    }
    if (returns.every((value) => value > 0)) {
      warnings.push(
        `Every return of "${name}" is positive. If the column holds prices, use --values prices.`,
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
