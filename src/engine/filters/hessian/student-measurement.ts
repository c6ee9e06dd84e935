import { LOG_ROOT_TWO_PI, logBeta } from '../../numerics/special.ts';
import { DERIVATIVES, type Measurement } from './types.ts';

/** With more degrees of freedom, the t law is normal to more digits than its own formula would keep. */
const NEARLY_NORMAL_NU = 1e8;
const MAX_PRODUCT = 1e100;

/** Returns y = exp(h / 2) e, where e is t with unit variance, or normal if `nu` is infinite. NaN marks a missing one. */
export class StudentMeasurement implements Measurement {
  private readonly returns: Float64Array;
  private readonly nu: number;

  constructor(returns: Float64Array, nu: number) {
    this.returns = returns;
    this.nu = nu;
  }

  logDensity(path: Float64Array): number {
    const { returns, nu } = this;
    const isNormal = nu > NEARLY_NORMAL_NU;
    const constant = isNormal ? -LOG_ROOT_TWO_PI : -logBeta(nu / 2, 0.5) - 0.5 * Math.log(nu - 2);
    const inverse = 1 / (nu - 2);
    let [sum, penalty, product] = [0, 0, 1];
    for (let t = 0; t < returns.length; t++) {
      if (Number.isNaN(returns[t])) continue;
      const square = returns[t] * returns[t] * Math.exp(-path[t]);
      sum += constant - 0.5 * path[t];
      if (isNormal) penalty += square;
      else if ((product *= 1 + square * inverse) > MAX_PRODUCT) {
        penalty += Math.log(product);
        product = 1;
      }
    }
    return sum - 0.5 * (isNormal ? penalty : (nu + 1) * (penalty + Math.log(product)));
  }

  differentiate(path: Float64Array, derivatives: Float64Array): void {
    const { returns, nu } = this;
    const inverse = 1 / (nu - 2);
    for (let t = 0; t < returns.length; t++) {
      const at = DERIVATIVES * t;
      if (Number.isNaN(returns[t])) {
        derivatives.fill(0, at, at + DERIVATIVES);
        continue;
      }
      // The penalty is a softplus in h, whose derivatives are polynomials in the logistic function, 1 - rest.
      const square = returns[t] * returns[t] * Math.exp(-path[t]);
      const rest = 1 / (1 + square * inverse);
      const pull = 0.5 * (1 + 3 * inverse) * square * rest;
      const spread = rest * (1 - rest);
      derivatives[at] = pull - 0.5;
      derivatives[at + 1] = -pull * rest;
      derivatives[at + 2] = pull * rest * (2 * rest - 1);
      derivatives[at + 3] = -pull * rest * (1 - 6 * spread);
      derivatives[at + 4] = pull * rest * (2 * rest - 1) * (1 - 12 * spread);
    }
  }
}
