import { constrain, contains, logJacobian, unconstrain, type Interval } from '../../../numerics/interval.ts';
import { priorLogDensity, priorSupport, type Prior } from '../../priors.ts';
import type { ParameterDefinition } from '../../types.ts';
import type { SvParameters } from '../sv-parameters.ts';
import type { Level } from './latent-path.ts';

interface Coordinate {
  name: keyof SvParameters;
  support: Interval;
  logPrior: (value: number) => number;
  scale: Scale;
}

/** A map between a parameter and its coordinate, which may depend on the parameters that come after it. */
export interface Scale {
  toPoint(value: number, parameters: SvParameters): number;
  toValue(x: number, parameters: SvParameters): number;
  logJacobian(x: number, parameters: SvParameters): number;
}

/**
 * For sigma. Where the data allow constant volatility, its log has a long left tail in which independent
 * proposals stick; its root has none. A negative root has no Jacobian, and so is refused.
 */
export const ROOT_SCALE: Scale = {
  toPoint: Math.sqrt,
  toValue: (x) => x * x,
  logJacobian: (x) => Math.log(2 * x),
};

function scaleOf(name: string, support: Interval): Scale {
  if (name === 'sigma' && support.lower === 0 && support.upper === undefined) return ROOT_SCALE;
  return {
    toPoint: (value) => unconstrain(support, value),
    toValue: (x) => constrain(support, x),
    logJacobian: (x) => logJacobian(support, x),
  };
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

  /** The definitions that have a prior are the free ones. `scales` replace the usual ones, by name. */
  constructor(
    definitions: ParameterDefinition[],
    priors: Record<string, Prior>,
    scales: Record<string, Scale> = {},
  ) {
    this.free = definitions
      .filter(({ name }) => name in priors)
      .map((definition) => {
        const name = definition.name as keyof SvParameters;
        const support = priorSupport(definition, priors[name]);
        return {
          name,
          support,
          logPrior: priorLogDensity(definition, priors[name]),
          scale: scales[name] ?? scaleOf(name, support),
        };
      });
  }

  /** Where mu's approximate law lies beyond a bound of its prior, the sliver of it that is left inside. */
  private inside(level: Level): Level {
    const { lower = -Infinity, upper = Infinity } = this.free[0].support;
    const mean = Math.min(Math.max(level.mean, lower), upper);
    return { mean, sd: Math.min(level.sd / (1 + Math.abs(level.mean - mean) / level.sd), upper - lower) };
  }

  /** Moves a free mu this many deviations from the centre of its law, to a side that its prior allows. */
  startMu(deviations: number, level: Level, parameters: SvParameters): void {
    if (this.free[0]?.name !== 'mu') return;
    const { mean, sd } = this.inside(level);
    const sides = [mean + sd * deviations, mean - sd * deviations];
    parameters.mu = sides.find((mu) => contains(this.free[0].support, mu)) ?? parameters.mu;
  }

  locate(parameters: SvParameters, level: Level, point: Float64Array): void {
    const { mean, sd } = this.inside(level);
    this.free.forEach(({ name, scale }, i) => {
      point[i] = name === 'mu' ? (parameters.mu - mean) / sd : scale.toPoint(parameters[name], parameters);
    });
  }

  /** Sets all free parameters but mu, which needs the others first. */
  setOthers(point: Float64Array, parameters: SvParameters): void {
    for (let i = this.free.length - 1; i >= 0; i--) {
      const { name, scale } = this.free[i];
      if (name !== 'mu') parameters[name] = scale.toValue(point[i], parameters);
    }
  }

  setMu(point: Float64Array, level: Level, parameters: SvParameters): void {
    const { mean, sd } = this.inside(level);
    if (this.free[0].name === 'mu') parameters.mu = mean + sd * point[0];
  }

  /** The prior's log density on these coordinates. */
  logPrior(point: Float64Array, parameters: SvParameters, level: Level): number {
    return this.free.reduce(
      (sum, { name, scale, logPrior }, i) =>
        sum +
        logPrior(parameters[name]) +
        (name === 'mu' ? Math.log(this.inside(level).sd) : scale.logJacobian(point[i], parameters)),
      0,
    );
  }
}
