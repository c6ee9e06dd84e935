// Hamiltonian Monte Carlo for a few parameters and many coordinates that are nearly standard normal. The motion under
// that normal law is a rotation, made exactly (Shahbaba et al. 2014), so only the remainder limits the step.
import { cholesky, multiplyLower, solveLower } from '../../../numerics/cholesky.ts';
import { dot, square } from '../../../numerics/matrices.ts';
import type { Random } from '../../../numerics/random.ts';

export interface Target {
  /** The parameters come first. */
  parameterCount: number;
  size: number;
  /** Returns the log density and writes its gradient, or returns minus infinity. */
  evaluate(position: Float64Array, gradient: Float64Array): number;
}

/** A trajectory is abandoned once its parameters' kinetic energy, for each of them, is this absurd. */
const DIVERGENT_ENERGY = 100;
const DIFFERENCE_STEP = 1e-6;
const MAX_CURVATURE = 1e100;

/**
 * The Cholesky factor of the parameters' mass: the target's curvature in them at this position, raised until it is
 * positive definite. `least` holds a floor for each one's own.
 */
export function massRootAt(target: Target, position: Float64Array, least: number[]): Float64Array {
  const count = target.parameterCount;
  const [here, there] = [new Float64Array(target.size), new Float64Array(target.size)];
  target.evaluate(position, here);
  const moved = position.slice();
  const columns = least.map((floor, i) => {
    const step = DIFFERENCE_STEP / Math.sqrt(floor);
    moved[i] += step;
    const isInside = target.evaluate(moved, there) > -Infinity;
    moved[i] = position[i];
    const column = there.slice(0, count).map((slope, j) => (here[j] - slope) / step);
    return isInside && column.every((value) => Math.abs(value) < MAX_CURVATURE) ? column : column.fill(0);
  });
  const diagonal = least.map((floor, i) => Math.max(Math.abs(columns[i][i]), floor));
  const raised = (ridge: number): Float64Array | undefined =>
    cholesky(
      square(count, (i, j) => (i === j ? (1 + ridge) * diagonal[i] : (columns[i][j] + columns[j][i]) / 2)),
      count,
    );
  let ridge = 1e-4;
  while (!raised(ridge)) ridge *= 2 + ridge;
  // A matrix that is only just positive definite would have a direction with almost no mass.
  return raised(3 * ridge) as Float64Array;
}

/** Replaces `vector` by inverse(L L') vector, and returns vector' inverse(L L') vector. */
function solveMass(root: Float64Array, vector: Float64Array): number {
  const size = vector.length;
  solveLower(root, vector);
  const squares = dot(vector, vector);
  for (let row = size - 1; row >= 0; row--) {
    const value = (vector[row] /= root[row * size + row]);
    for (let k = 0; k < row; k++) vector[k] -= root[row * size + k] * value;
  }
  return squares;
}

export class Trajectory {
  private readonly target: Target;
  private readonly momentum: Float64Array;
  private readonly gradient: Float64Array;

  constructor(target: Target) {
    this.target = target;
    this.momentum = new Float64Array(target.size);
    this.gradient = new Float64Array(target.size);
  }

  /** Moves `position` to a proposal, which the target evaluates last, and returns its log acceptance ratio. */
  run(
    position: Float64Array,
    massRoot: Float64Array,
    stepSize: number,
    steps: number,
    random: Random,
  ): number {
    const { target, momentum, gradient } = this;
    const count = target.parameterCount;
    const [ofParameters, ofRest] = [momentum.subarray(0, count), momentum.subarray(count)];
    for (let i = 0; i < momentum.length; i++) momentum[i] = random.normal();
    let logDensity = target.evaluate(position, gradient);
    const before = logDensity - 0.5 * dot(momentum, momentum);
    multiplyLower(massRoot, ofParameters);
    for (let step = 0; step < steps; step++) {
      const kick = step === 0 ? stepSize / 2 : stepSize;
      for (let i = 0; i < count; i++) momentum[i] += kick * gradient[i];
      const velocity = ofParameters.slice();
      if (!(solveMass(massRoot, velocity) <= DIVERGENT_ENERGY * count)) return -Infinity;
      for (let i = 0; i < count; i++) position[i] += stepSize * velocity[i];
      this.kickAndRotate(position, kick, stepSize);
      logDensity = target.evaluate(position, gradient);
      if (logDensity === -Infinity) return -Infinity;
    }
    for (let i = 0; i < count; i++) momentum[i] += (stepSize / 2) * gradient[i];
    this.kickAndRotate(position, stepSize / 2, 0);
    const logRatio = logDensity - 0.5 * (solveMass(massRoot, ofParameters) + dot(ofRest, ofRest)) - before;
    return Number.isNaN(logRatio) ? -Infinity : logRatio;
  }

  private kickAndRotate(position: Float64Array, kick: number, angle: number): void {
    const { momentum, gradient } = this;
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    for (let i = this.target.parameterCount; i < position.length; i++) {
      const x = position[i];
      const p = momentum[i] + kick * (gradient[i] + x);
      position[i] = cosine * x + sine * p;
      momentum[i] = cosine * p - sine * x;
    }
  }
}
