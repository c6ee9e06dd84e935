// The RiskMetrics (1996) filter: covariance' = decay covariance + (1 - decay) shock shock'. An update changes the
// covariance in place, and a missing return's products are replaced by their expectations.
import { addOuterProduct } from '../../numerics/matrices.ts';
import { meanProduct, periodsOf } from '../../numerics/mean-product.ts';
import { Conditioning, isComplete } from '../../numerics/multivariate-normal.ts';
import type { CovarianceFilter } from '../shared/recursions/covariance.ts';
import { demeaned, meanReturn } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';

function ewmaFilter(mean: Float64Array, start: Float64Array, decay: number): CovarianceFilter {
  const covariance = start.slice();
  const shocks = new Float64Array(mean.length);
  return {
    mean: () => mean,
    covariance: () => covariance,
    update(returns) {
      for (let i = 0; i < shocks.length; i++) shocks[i] = returns[i] - mean[i];
      const partial = isComplete(shocks) ? undefined : new Conditioning(covariance, shocks);
      for (let cell = 0; cell < covariance.length; cell++) covariance[cell] *= decay;
      if (partial) partial.addProduct(covariance, shocks, 1 - decay);
      else addOuterProduct(covariance, shocks, 1 - decay);
    },
    fork: () => ewmaFilter(mean, covariance, decay),
  };
}

/** For several series: the filter at any decay, and its likelihood. It starts at the sample's mean product. */
export function multivariateEwma({ sample, options }: Problem): {
  filter(decay: number): CovarianceFilter;
  logLikelihood(decay: number): number;
} {
  const mean = Float64Array.from(sample.values, (values) => meanReturn(values, options));
  const periods = periodsOf(sample.values.map((values) => demeaned(values, options)));
  const start = meanProduct(periods, sample.names);
  return {
    filter: (decay) => ewmaFilter(mean, start, decay),
    logLikelihood(decay) {
      const filter = ewmaFilter(new Float64Array(mean.length), start, decay);
      let sum = 0;
      for (const shocks of periods) {
        sum += new Conditioning(filter.covariance(), shocks).logDensity(shocks);
        filter.update(shocks);
      }
      return sum;
    },
  };
}
