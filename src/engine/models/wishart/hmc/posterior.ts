import { blockOf } from '../../../kernels/wishart.ts';
import type { HamiltonianTarget } from '../../../mcmc/hamiltonian.ts';
import { constrain, logJacobian, type Interval } from '../../../numerics/interval.ts';
import { priorLogDensity, priorSupport } from '../../priors.ts';
import type { Problem } from '../../types.ts';
import { longRunDefinitions, longRunFrom } from '../long-run.ts';
import type { Process } from '../process.ts';
import type { LatentPath } from './latent-path.ts';

/** The step by which the path's constants are differenced. An error in a gradient costs acceptances, never exactness. */
const DIFFERENCE = 1e-6;
/** nu and the persistence come before the long-run covariance. */
export const OWN_PARAMETERS = 2;

/** A free parameter, on an unconstrained scale. */
export interface Coordinate {
  name: string;
  /** The parameter's position among all of the model's, fixed ones included. */
  index: number;
  support: Interval;
  logPrior(free: number): number;
}

/** The joint density of the parameters and the path's innovations. */
export class Posterior {
  readonly path: LatentPath;
  readonly coordinates: Coordinate[];
  private readonly fixed: Float64Array;
  private readonly size: number;
  private readonly momentum: Float64Array;

  constructor(process: Process, problem: Problem, periods: Float64Array[]) {
    this.size = problem.sample.names.length;
    this.path = process.path(problem, periods);
    const definitions = [...process.definitions(this.size), ...longRunDefinitions(problem.sample)];
    this.fixed = Float64Array.from(definitions, ({ name }) => problem.fixed[name] ?? NaN);
    this.coordinates = definitions.flatMap((definition, index) => {
      const { name } = definition;
      if (name in problem.fixed) return [];
      const support = priorSupport(definition, problem.priors[name]);
      const density = priorLogDensity(definition, problem.priors[name]);
      const logPrior = (free: number): number =>
        density(constrain(support, free)) + logJacobian(support, free);
      return [{ name, index, support, logPrior }];
    });
    // The padding starts the innovations' momenta on a vector boundary.
    const [count, padding] = [this.coordinates.length, this.coordinates.length % 2];
    const { algebra, innovations } = this.path;
    this.momentum = algebra.allocate(padding + count + innovations.length).cells.subarray(padding);
  }

  /** All of the model's parameters, in its order. */
  valuesAt(point: Float64Array): Float64Array {
    const values = this.fixed.slice();
    this.coordinates.forEach(({ index, support }, k) => (values[index] = constrain(support, point[k])));
    return values;
  }

  longRunAt(point: Float64Array): Float64Array | undefined {
    return longRunFrom(this.valuesAt(point).subarray(OWN_PARAMETERS), this.size);
  }

  private constantsAt(values: Float64Array): Float64Array | undefined {
    const longRun = longRunFrom(values.subarray(OWN_PARAMETERS), this.size);
    return longRun && this.path.constants(values[0], values[1], longRun);
  }

  /** As the path's `evaluate`, with the priors. Writes the gradient by the point, and leaves the rest in the path. */
  evaluate(point: Float64Array, gradient: Float64Array): number {
    const values = this.valuesAt(point);
    const constants = this.constantsAt(values);
    if (!constants) return -Infinity;
    const slopes = new Float64Array(constants.length);
    let sum = this.path.evaluate(constants, slopes);
    this.coordinates.forEach(({ index, support, logPrior }, k) => {
      const moved =
        this.constantsAt(values.with(index, constrain(support, point[k] + DIFFERENCE))) ?? constants;
      const prior = logPrior(point[k]);
      let rise = logPrior(point[k] + DIFFERENCE) - prior;
      for (let c = 0; c < slopes.length; c++) rise += slopes[c] * (moved[c] - constants[c]);
      gradient[k] = rise / DIFFERENCE;
      sum += prior;
    });
    return sum;
  }

  /** The posterior as a trajectory sees it, which moves `point` and the innovations in place. */
  at(point: Float64Array): HamiltonianTarget {
    const { algebra, innovations, gradient } = this.path;
    const parameterSlopes = new Float64Array(point.length);
    const momenta = blockOf(this.momentum.subarray(point.length));
    return {
      parameters: point,
      parameterSlopes,
      momentum: this.momentum,
      evaluate: () => this.evaluate(point, parameterSlopes),
      omittedLogDensity: () => -0.5 * algebra.dot(innovations, innovations),
      kickAndRotate(kick, angle) {
        algebra.combine(momenta, 1, momenta, kick, gradient);
        if (angle !== 0) algebra.rotate(innovations, momenta, angle);
      },
    };
  }
}
