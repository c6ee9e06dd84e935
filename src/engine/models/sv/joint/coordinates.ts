import { constrain, logJacobian, unconstrain, type Interval } from '../../../numerics/interval.ts';
import { priorLogDensity, priorSupport, type Prior } from '../../priors.ts';
import type { ParameterDefinition } from '../../types.ts';
import type { SvParameters } from '../parameters.ts';
import type { Level } from './latent-path.ts';

interface Coordinate {
  name: keyof SvParameters;
  support: Interval;
  logPrior: (value: number) => number;
}

/** A normal law with the mean and variance of mu's prior, which is normal or uniform. */
export function levelPrior(prior: Prior | undefined): Level {
  if (!prior) return { mean: 0, sd: 1 };
  const [a, b] = prior.arguments;
  return prior.law === 'uniform' ? { mean: (a + b) / 2, sd: (b - a) / Math.sqrt(12) } : { mean: a, sd: b };
}

/**
 * The free parameters as a point that proposals can move anywhere. Mu is measured in deviations of its
 * approximate law given the others, which removes the funnel that it has as phi nears 1.
 */
export class Coordinates {
  readonly free: Coordinate[];

  /** The definitions that have a prior are the free ones. */
  constructor(definitions: ParameterDefinition[], priors: Record<string, Prior>) {
    this.free = definitions
      .filter(({ name }) => name in priors)
      .map((definition) => ({
        name: definition.name as keyof SvParameters,
        support: priorSupport(definition, priors[definition.name]),
        logPrior: priorLogDensity(definition, priors[definition.name]),
      }));
  }

  locate(parameters: SvParameters, level: Level, point: Float64Array): void {
    this.free.forEach(({ name, support }, i) => {
      point[i] =
        name === 'mu' ? (parameters.mu - level.mean) / level.sd : unconstrain(support, parameters[name]);
    });
  }

  /** Sets all free parameters but mu, which needs the others first. */
  setOthers(point: Float64Array, parameters: SvParameters): void {
    this.free.forEach(({ name, support }, i) => {
      if (name !== 'mu') parameters[name] = constrain(support, point[i]);
    });
  }

  setMu(point: Float64Array, level: Level, parameters: SvParameters): void {
    if (this.free[0].name === 'mu') parameters.mu = level.mean + level.sd * point[0];
  }

  /** The prior's log density on these coordinates. */
  logPrior(point: Float64Array, parameters: SvParameters, level: Level): number {
    return this.free.reduce(
      (sum, { name, support, logPrior }, i) =>
        sum +
        logPrior(parameters[name]) +
        (name === 'mu' ? Math.log(level.sd) : logJacobian(support, point[i])),
      0,
    );
  }
}
