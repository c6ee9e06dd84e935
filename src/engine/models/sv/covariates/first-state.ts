// The regressors before the sample are unknown, and they moved the first log-variance as later ones move the others.
// So its law is wider than the plain model's. A shift by the first regressors would use them before they were known.

/** The mean products of the centred regressors in the estimation window, row after row. */
export type RegressorSpread = Float64Array;

/** Regressors have long upper tails, so the law allows for twice their deviation. */
const ALLOWANCE = 4;

export function regressorSpread(periods: { regressors: number[] }[]): RegressorSpread {
  const count = periods[0].regressors.length;
  const spread = new Float64Array(count * count);
  for (const { regressors } of periods) {
    for (let i = 0; i < spread.length; i++)
      spread[i] += (regressors[Math.floor(i / count)] * regressors[i % count]) / periods.length;
  }
  return spread;
}

/**
 * What regressors that stay at a level add to the variance of h. It levels off at the allowance, or phi near 1 would
 * make it as large as it liked. `effects` are read from `at`.
 */
export function addedVariance(
  spread: RegressorSpread,
  phi: number,
  effects: ArrayLike<number>,
  at = 0,
): number {
  const count = Math.sqrt(spread.length);
  let push = 0;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) push += effects[at + i] * spread[i * count + j] * effects[at + j];
  }
  return push > 0 ? (ALLOWANCE * push) / ((1 - phi) ** 2 + push) : 0;
}

/** The first log-variance's variance over the plain model's. It is exactly 1 where nothing is added. */
export const widening = (phi: number, sigma: number, added: number): number =>
  added > 0 ? 1 + (added * (1 - phi * phi)) / (sigma * sigma) : 1;
