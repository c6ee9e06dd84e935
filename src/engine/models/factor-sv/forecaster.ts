import type { Distribution } from '../../laws/distribution.ts';
import { Mixture } from '../../laws/mixture.ts';
import { logMeanExp } from '../../mcmc/pseudo-marginal.ts';
import { normalLaw } from '../../laws/normal/law.ts';
import { difference, dot } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import { normalQuantile } from '../../numerics/special.ts';
import { mean } from '../../numerics/statistics.ts';
import type { FitResult } from '../../result.ts';
import type { Forecaster, Future, Prediction } from '../forecaster.ts';
import { firstRemembered, parameterSets } from '../shared/estimation/fitted.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';
import { Belief } from './belief.ts';
import { PeriodFilter } from './filter.ts';
import { factorParameters, type FactorParameters } from './parameters.ts';
import { continueFactorSv } from './simulate.ts';

/** The filter under one draw of the parameters. */
interface Member {
  parameters: FactorParameters;
  filter: PeriodFilter;
  /** About the next period, for each row. Replaced, never changed. */
  beliefs: Belief[];
}

const MEMBERS = 32;
/** The normal laws in a predictive mixture, over all members. */
const PARTICLES = 1024;
/** Filtering starts where every series still has this many returns to come: earlier ones are forgotten by the end. */
const REMEMBERED_RETURNS = 500;

/** A Latin hypercube of normal scores, by row and particle. Each member's particles span the whole law. */
function particleScores(rows: number, members: number, random: Random): Float64Array[] {
  const each = PARTICLES / members;
  const quantiles = Array.from({ length: PARTICLES }, (_, rank) => normalQuantile((rank + 0.5) / PARTICLES));
  const shuffled = (count: number): number[] => {
    const order = Array.from({ length: count }, (_, i) => i);
    for (let i = count - 1; i > 0; i--) {
      const j = random.integer(i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  };
  return Array.from({ length: rows }, () => {
    const strata = Array.from({ length: each }, () => shuffled(members));
    const byMember = Array.from({ length: members }, (_, member) =>
      shuffled(each).map((stratum) => quantiles[stratum * members + strata[stratum][member]]),
    );
    return Float64Array.from(byMember.flat());
  });
}

export class FactorForecaster implements Forecaster {
  private readonly means: Float64Array;
  private readonly scores: Float64Array[];
  private members: Member[];

  constructor({ sample, options }: Problem, fit: FitResult, random: Random) {
    this.means = Float64Array.from(sample.values, (values) => meanReturn(values, options));
    this.members = parameterSets(fit, MEMBERS).map((values) => {
      const parameters = factorParameters(options, sample.names, values);
      const beliefs = parameters.dynamics.map((dynamics) => new Belief(dynamics));
      return { parameters, filter: new PeriodFilter(parameters.loadings), beliefs };
    });
    this.scores = particleScores(this.members[0].beliefs.length, this.members.length, random);
    for (let t = firstRemembered(sample.values, REMEMBERED_RETURNS); t < sample.values[0].length; t++)
      this.update(sample.values.map((values) => values[t]));
  }

  update(returns: ArrayLike<number>): void {
    const shocks = difference(returns, this.means);
    this.members = this.members.map((member) => {
      const { evidence } = member.filter.observe(member.beliefs, shocks);
      return { ...member, beliefs: member.beliefs.map((belief, row) => belief.next(evidence[row])) };
    });
  }

  predict(): Prediction {
    const { members, means } = this;
    const each = PARTICLES / members.length;
    // By member, row and particle.
    const variances = members.map(({ beliefs }, m) =>
      beliefs.map((belief, row) =>
        this.scores[row].subarray(m * each, (m + 1) * each).map((z) => Math.exp(belief.at(z))),
      ),
    );
    return {
      mean: means.slice(),
      covariance: mixtureCovariance(members, variances),
      portfolio: (weights) => portfolioLaw(members, variances, weights, dot(weights, means)),
      logDensity(returns) {
        const shocks = difference(returns, means);
        return logMeanExp(members.map(({ filter, beliefs }) => filter.observe(beliefs, shocks).logDensity));
      },
    };
  }

  futures(random: Random): (future: Future) => void {
    const { members, means, scores } = this;
    return (future) => {
      const particle = random.integer(PARTICLES);
      const { parameters, beliefs } = members[Math.floor((particle * members.length) / PARTICLES)];
      continueFactorSv(
        parameters,
        beliefs.map((belief, row) => belief.at(scores[row][particle])),
        random,
        future,
      );
      future.returns.forEach((values, i) => values.forEach((value, t) => (values[t] = value + means[i])));
    };
  }
}

function mixtureCovariance(members: Member[], variances: Float64Array[][]): Float64Array {
  const assets = members[0].parameters.loadings.length;
  const covariance = new Float64Array(assets * assets);
  members.forEach(({ parameters: { loadings } }, m) => {
    const expected = variances[m].map((values) => mean(values) / members.length);
    for (let i = 0; i < assets; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = i === j ? expected[i] : 0;
        for (let k = 0; k < loadings[i].length; k++)
          sum += loadings[i][k] * loadings[j][k] * expected[assets + k];
        covariance[j * assets + i] = covariance[i * assets + j] += sum;
      }
    }
  });
  return covariance;
}

function portfolioLaw(
  members: Member[],
  variances: Float64Array[][],
  weights: ArrayLike<number>,
  center: number,
): Distribution {
  const totals = new Float64Array(PARTICLES);
  members.forEach(({ parameters: { loadings } }, m) => {
    const onFactors = loadings[0].map((_, k) =>
      loadings.reduce((sum, row, i) => sum + weights[i] * row[k], 0),
    );
    [...Array.from(weights), ...onFactors].forEach((exposure, row) => {
      const values = variances[m][row];
      for (let p = 0; p < values.length; p++)
        totals[m * values.length + p] += exposure * exposure * values[p];
    });
  });
  const shares = new Float64Array(PARTICLES).fill(1 / PARTICLES);
  return new Mixture([{ law: normalLaw, mean: center, weights: shares, sds: totals.map(Math.sqrt) }]);
}
