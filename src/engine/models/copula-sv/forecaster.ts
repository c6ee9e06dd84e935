import { logMeanExp } from '../../mcmc/pseudo-marginal.ts';
import { cholesky, drawNormal } from '../../numerics/cholesky.ts';
import { difference, dot, times } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import { mean } from '../../numerics/statistics.ts';
import type { FitResult } from '../../result.ts';
import { firstRemembered, parameterSets } from '../shared/estimation/fitted.ts';
import type { Forecaster, Future, Prediction } from '../forecaster.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';
import { Dynamics } from './dynamics.ts';
import { CopulaFilter, Quadrature, type Belief } from './filter.ts';
import { errorCorrelations, returnCovariance } from './moments.ts';
import { copulaParameters, shapeOf } from './parameters.ts';
import { PortfolioDraws, smoothedLaw } from './portfolio-law.ts';
import { copulaSimulator } from './simulate.ts';

/** The filter under one draw of the parameters. */
interface Member {
  filter: CopulaFilter;
  correlations: Float64Array;
  draws: PortfolioDraws;
  /** The belief about the next period. It is replaced, never changed. */
  belief: Belief;
}

const MEMBERS = 16;
/** Filtering starts where every series still has this many returns to come: earlier ones are forgotten by the end. */
const REMEMBERED = 300;

function covarianceOf({ filter, correlations, belief: { mean, covariance } }: Member): Float64Array {
  const { shape, parameters } = filter.dynamics;
  const at = (i: number, j: number): number => covariance[i * shape.rows + j];
  return returnCovariance(shape, parameters.loading, correlations, (i, j) =>
    Math.exp((mean[i] + mean[j]) / 2 + (at(i, i) + 2 * at(i, j) + at(j, j)) / 8),
  );
}

export class CopulaForecaster implements Forecaster {
  private readonly means: Float64Array;
  private members: Member[];

  constructor({ sample, options }: Problem, fit: FitResult, random: Random) {
    const shape = shapeOf(options, sample.names);
    this.means = Float64Array.from(sample.values, (values) => meanReturn(values, options));
    this.members = parameterSets(fit, MEMBERS).map((values, member, { length }) => {
      const dynamics = new Dynamics(shape, copulaParameters(options, sample.names, values));
      const filter = new CopulaFilter(dynamics, new Quadrature(shape, random));
      const draws = new PortfolioDraws(dynamics, member, length, random);
      return {
        filter,
        correlations: errorCorrelations(shape, dynamics.parameters),
        draws,
        belief: filter.stationary(),
      };
    });
    for (let t = firstRemembered(sample.values, REMEMBERED); t < sample.values[0].length; t++)
      this.update(sample.values.map((values) => values[t]));
  }

  update(returns: ArrayLike<number>): void {
    const shocks = difference(returns, this.means);
    this.members = this.members.map((member) => ({
      ...member,
      belief: member.filter.advance(member.filter.observe(member.belief, shocks).belief),
    }));
  }

  predict(): Prediction {
    const { members, means } = this;
    const covariances = members.map(covarianceOf);
    const covariance = covariances[0].map((_, cell) => mean(covariances.map((matrix) => matrix[cell])));
    let deviations: Float64Array[] | undefined;
    return {
      mean: means.slice(),
      covariance,
      portfolio(weights) {
        const sd = Math.sqrt(dot(weights, times(covariance, Float64Array.from(weights))));
        const drawn = (deviations ??= members.map(({ draws, belief }) => draws.deviations(belief)));
        return smoothedLaw(dot(weights, means), sd, (take) =>
          members.forEach(({ draws, belief }, member) =>
            draws.simulate(belief, drawn[member], weights, take),
          ),
        );
      },
      logDensity(returns) {
        const shocks = difference(returns, means);
        return logMeanExp(members.map(({ filter, belief }) => filter.observe(belief, shocks).logDensity));
      },
    };
  }

  futures(random: Random): (future: Future) => void {
    const starts = this.members.map(({ filter, belief }) => ({
      centre: belief.mean,
      root: cholesky(belief.covariance, belief.mean.length) as Float64Array,
      simulate: copulaSimulator(filter.dynamics, random),
    }));
    return (future) => {
      const { centre, root, simulate } = starts[random.integer(starts.length)];
      const gaps = drawNormal(root, new Float64Array(centre.length), random);
      simulate(
        gaps.map((gap, i) => centre[i] + gap),
        future,
      );
      this.means.forEach((level, i) =>
        future.returns[i].forEach((value, t, values) => (values[t] = level + value)),
      );
    };
  }
}
