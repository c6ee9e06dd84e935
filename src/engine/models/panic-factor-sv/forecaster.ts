import { Mixture } from '../../laws/mixture.ts';
import { drawIndex, logMeanExp } from '../../mcmc/pseudo-marginal.ts';
import { Random } from '../../numerics/random.ts';
import { firstReaching } from '../../numerics/select.ts';
import { normalQuantile } from '../../numerics/special.ts';
import type { FitResult } from '../../result.ts';
import type { Forecaster, Future, Prediction } from '../forecaster.ts';
import type { Problem } from '../types.ts';
import { centralParameters, requireExplained } from './fitted.ts';
import { covarianceOf, predictedMoments } from './moments.ts';
import { meanReturns, type PanicParameters } from './parameters.ts';
import { copyCloud, ParticleFilter, runFilter, type Cloud } from './particle-filter.ts';
import { portfolioPart, type Outlook } from './portfolio-law.ts';
import { representativeDraws } from './representative-draws.ts';
import { particleCost, shapeOf, type Shape } from './shape.ts';
import { simulateFrom } from './simulate.ts';

const PARTICLES_PER_DRAW = 128;
const MIN_PARTICLES = 1024;
const MAX_PARTICLES = 4096;
const NANOSECONDS_PER_PERIOD = 4e6;

/** The particles of all parameter draws together: enough for stable weights, fewer where each is slow. */
export function forecastParticles(shape: Shape): number {
  const affordable = Math.round(NANOSECONDS_PER_PERIOD / particleCost(shape));
  return Math.min(Math.max(affordable, MIN_PARTICLES), MAX_PARTICLES);
}

/** One draw from each of `count` equally likely slices of the normal law, in random order. */
function stratifiedNormals(count: number, random: Random): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const place = random.integer(i + 1);
    values[i] = values[place];
    values[place] = normalQuantile((i + 0.5) / count);
  }
  return values;
}

/** The mean and covariance of an even mixture. */
function mixedMoments(outlooks: Outlook[]): Pick<Prediction, 'mean' | 'covariance'> {
  const average = (term: (outlook: Outlook) => number): number =>
    outlooks.reduce((sum, outlook) => sum + term(outlook), 0) / outlooks.length;
  const mean = outlooks[0].mean.map((_, i) => average((outlook) => outlook.mean[i]));
  const covariance = outlooks[0].covariance.map((_, cell) => {
    const [i, j] = [Math.floor(cell / mean.length), cell % mean.length];
    return average((own) => own.covariance[cell] + (own.mean[i] - mean[i]) * (own.mean[j] - mean[j]));
  });
  return { mean, covariance };
}

interface Member {
  parameters: PanicParameters;
  /** Replaced by each update and never changed, so that a prediction can keep it. */
  cloud: Cloud;
}

/** An even mixture of particle filters, one for each of some posterior draws. */
export class PanicForecaster implements Forecaster {
  private readonly shape: Shape;
  private readonly filter: ParticleFilter;
  private readonly random: Random;
  private readonly shocks: Float64Array[][];
  private members: Member[];

  constructor(problem: Problem, fit: FitResult, random: Random) {
    const { sample, options, settings } = problem;
    const shape = shapeOf(options, sample.names.length);
    const sampled = fit.draws?.names.length ? fit.draws : undefined;
    const draws = sampled
      ? representativeDraws(
          shape,
          problem,
          sampled,
          Math.floor(forecastParticles(shape) / PARTICLES_PER_DRAW),
        )
      : [centralParameters(shape, problem, fit)];
    // In a fit that has chains, --particles is about the sampler.
    const given = sampled ? undefined : settings.particles;
    const count = given
      ? Number(given) * Number(settings.filters ?? 1)
      : Math.ceil(forecastParticles(shape) / draws.length);
    this.shape = shape;
    this.random = random;
    this.filter = new ParticleFilter(shape, count);
    this.shocks = draws.map(({ mu }) => Array.from(mu, () => stratifiedNormals(count, random)));
    this.members = draws.map((parameters) => {
      requireExplained(runFilter(this.filter, parameters, sample.values, random));
      return { parameters, cloud: copyCloud(this.filter.cloud) };
    });
  }

  update(returns: ArrayLike<number>): void {
    this.members = this.members.map((member) => {
      requireExplained(this.advance(member, returns, this.random));
      return { parameters: member.parameters, cloud: copyCloud(this.filter.cloud) };
    });
  }

  predict(): Prediction {
    const { shape, members } = this;
    const stream = this.random.state.slice();
    const outlooks = members.map(({ parameters, cloud }) => ({
      parameters,
      cloud,
      mean: meanReturns(parameters),
      covariance: covarianceOf(shape, parameters, predictedMoments(shape, parameters, cloud)),
    }));
    return {
      ...mixedMoments(outlooks),
      portfolio: (weights) =>
        new Mixture(
          outlooks.map((outlook, member) => {
            const part = portfolioPart(shape, outlook, this.shocks[member], weights);
            return { ...part, weights: part.weights.map((weight) => weight / outlooks.length) };
          }),
        ),
      logDensity: (returns) => {
        const random = new Random(stream);
        return logMeanExp(members.map((member) => this.advance(member, returns, random)));
      },
    };
  }

  futures(random: Random): (future: Future) => void {
    const { shape, members } = this;
    const { width, regimes } = shape;
    const cumulative = members.map(({ cloud }) => {
      let sum = 0;
      return cloud.weights.map((weight) => (sum += weight));
    });
    return (future) => {
      const member = random.integer(members.length);
      const { parameters, cloud } = members[member];
      const i = firstReaching(cumulative[member], random.uniform());
      const state = {
        regime: drawIndex(cloud.probabilities.subarray(i * width, i * width + regimes.length), random),
        logVariances: parameters.mu.map((_, k) => cloud.logVariances[k][i]),
      };
      simulateFrom(shape, parameters, state, { future, random });
    };
  }

  /** Leaves the member as it was and the filter one period on. Returns the log density of the returns. */
  private advance({ parameters, cloud }: Member, returns: ArrayLike<number>, random: Random): number {
    this.filter.start(parameters, cloud);
    return this.filter.step(
      Array.from(returns, (value) => [value]),
      0,
      random,
    );
  }
}
