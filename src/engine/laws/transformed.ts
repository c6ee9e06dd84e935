// The laws of linear functions of a return.
import type { Distribution } from './distribution.ts';

/** The law of minus the return. */
export function negated(law: Distribution): Distribution {
  if (law.negated) return law.negated();
  const logDensity = law.logDensity?.bind(law);
  return {
    mean: -law.mean,
    sd: law.sd,
    cdf: (value) => 1 - law.cdf(-value),
    quantile: (probability) => -law.quantile(1 - probability),
    tailMean: (probability) => ((1 - probability) * law.tailMean(1 - probability) - law.mean) / probability,
    ...(logDensity && { logDensity: (value) => logDensity(-value) }),
  };
}

/** The law of shift + scale * return, for a positive scale. */
export function rescaled(law: Distribution, shift: number, scale: number): Distribution {
  const logDensity = law.logDensity?.bind(law);
  return {
    mean: shift + scale * law.mean,
    sd: scale * law.sd,
    cdf: (value) => law.cdf((value - shift) / scale),
    quantile: (probability) => shift + scale * law.quantile(probability),
    tailMean: (probability) => shift + scale * law.tailMean(probability),
    negated: () => rescaled(negated(law), -shift, scale),
    ...(logDensity && { logDensity: (value) => logDensity((value - shift) / scale) - Math.log(scale) }),
  };
}
