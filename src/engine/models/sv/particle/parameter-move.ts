// Redraws a particle's parameters from its sums, in place. The conjugate draws of Miller Lira (2012) become
// Metropolis-Hastings proposals, accepted on the prior and on the first state's law, so any prior holds exactly.
import { contains } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import type { RegressorSpread } from '../covariates/first-state.ts';
import { EXOG, MU, PHI, SIGMA, type Cloud } from './cloud.ts';
import type { FreeParameter } from './setup.ts';

export class ParameterMove {
  private readonly cloud: Cloud;
  private readonly spread: RegressorSpread;
  /** The coefficients of (1, h[t-1], the regressors, h[t]) that give a period's shock. */
  private readonly shock: Float64Array;
  /** The derivative of `shock` in one parameter. It is linear in each. */
  private readonly slope: Float64Array;

  constructor(cloud: Cloud, spread: RegressorSpread) {
    this.cloud = cloud;
    this.spread = spread;
    this.shock = new Float64Array(cloud.size).fill(1);
    this.slope = new Float64Array(cloud.size);
  }

  /** Redraws one parameter of a row in place. The row's path must have two periods or more. */
  update(row: number, parameter: FreeParameter, random: Random): void {
    const { rows } = this.cloud.state;
    const at = row + parameter.place;
    const current = rows[at];
    const trial = this.propose(row, parameter.place, random);
    if (!contains(parameter.support, trial)) return;
    const before = this.logRest(row, parameter);
    rows[at] = trial;
    if (!(random.uniform() < Math.exp(this.logRest(row, parameter) - before))) rows[at] = current;
  }

  /** Draws a parameter from the density of the path's transitions alone, without its prior. */
  private propose(row: number, place: number, random: Random): number {
    const { cloud, shock, slope } = this;
    const { rows } = cloud.state;
    const mu = rows[row + MU];
    const phi = rows[row + PHI];
    shock[0] = -mu * (1 - phi);
    shock[1] = -phi;
    for (let k = EXOG; k < cloud.size; k++) shock[k - 1] = -rows[row + k];
    if (place === SIGMA)
      return Math.sqrt(this.sumOfProducts(row, shock, shock) / random.chiSquare(rows[row + cloud.sums]));

    for (let k = 0; k < cloud.size; k++) slope[k] = 0;
    if (place === MU) slope[0] = phi - 1;
    else if (place === PHI) {
      slope[0] = mu;
      slope[1] = -1;
    } else slope[place - 1] = -1;
    const curvature = this.sumOfProducts(row, slope, slope);
    const best = rows[row + place] - this.sumOfProducts(row, slope, shock) / curvature;
    return best + (rows[row + SIGMA] / Math.sqrt(curvature)) * random.normal();
  }

  /** The log of the posterior over the proposal's density. Sigma's proposal has one power of sigma less. */
  private logRest(row: number, { place, logPrior }: FreeParameter): number {
    const { rows } = this.cloud.state;
    const share = (1 - rows[row + PHI] ** 2) / this.cloud.firstWidening(row, this.spread);
    const precision = share / rows[row + SIGMA] ** 2;
    const gap = rows[row + this.cloud.first] - rows[row + MU];
    // So the first state's own 1 / sigma cancels. Mu does not move the rest of its constant.
    const constant = place === MU ? 0 : 0.5 * Math.log(share);
    return logPrior(rows[row + place]) + constant - 0.5 * precision * gap * gap;
  }

  private sumOfProducts(row: number, a: Float64Array, b: Float64Array): number {
    const { size, sums, state } = this.cloud;
    let sum = 0;
    for (let i = 0, at = row + sums; i < size; i++) {
      for (let j = 0; j < size; j++) sum += a[i] * b[j] * state.rows[at++];
    }
    return sum;
  }
}
