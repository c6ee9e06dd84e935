// Split Hamiltonian Monte Carlo (Shahbaba et al. 2014), for a few parameters and many latent coordinates that are
// nearly standard normal. Under that normal law the latents and their momenta rotate, which is done exactly, so only
// the remainder of the density limits the step. A trajectory moves the target's position in place.
import { multiplyLower, solveLower, solveUpper } from '../numerics/cholesky.ts';
import { dot } from '../numerics/matrices.ts';
import type { Random } from '../numerics/random.ts';

export interface HamiltonianTarget {
  parameters: Float64Array;
  parameterSlopes: Float64Array;
  /** Room for the parameters' momenta, then the latents'. */
  momentum: Float64Array;
  /** Returns the log density at the parameters and latents, and writes its slopes. Not finite outside the support. */
  evaluate(): number;
  /** A term that `evaluate` leaves out, because only a trajectory's two ends need it. */
  omittedLogDensity?(): number;
  /** Adds `kick` times the remainder's slopes to the latents' momenta, then rotates the two by `angle`. */
  kickAndRotate(kick: number, angle: number): void;
}

/** A target in plain arrays, each with the parameters first. `evaluate` writes the gradient of the whole density. */
export function plainTarget(
  { position, gradient, momentum }: Record<'position' | 'gradient' | 'momentum', Float64Array>,
  parameterCount: number,
  evaluate: () => number,
): HamiltonianTarget {
  return {
    parameters: position.subarray(0, parameterCount),
    parameterSlopes: gradient.subarray(0, parameterCount),
    momentum,
    evaluate,
    kickAndRotate(kick, angle) {
      const cosine = Math.cos(angle);
      const sine = Math.sin(angle);
      for (let i = parameterCount; i < position.length; i++) {
        const x = position[i];
        // The rotation accounts for the standard normal's slope, -x.
        const p = momentum[i] + kick * (gradient[i] + x);
        position[i] = cosine * x + sine * p;
        momentum[i] = cosine * p - sine * x;
      }
    },
  };
}

export interface TrajectoryPlan {
  stepSize: number;
  steps: number;
  /** The lower Cholesky factor of the parameters' mass, about their precision. Without it they are held still. */
  massRoot?: Float64Array;
  /** A trajectory is abandoned as divergent once the parameters' kinetic energy exceeds this. */
  maxKineticEnergy?: number;
}

/** Replaces a momentum by its velocity, and returns its kinetic energy. */
function toVelocity(massRoot: Float64Array, momentum: Float64Array): number {
  solveLower(massRoot, momentum);
  const energy = 0.5 * dot(momentum, momentum);
  solveUpper(massRoot, momentum);
  return energy;
}

/**
 * Moves the target to a proposal, where it is evaluated last, and returns the log acceptance ratio. A caller that
 * rejects the proposal must put the position back.
 */
export function proposeTrajectory(target: HamiltonianTarget, plan: TrajectoryPlan, random: Random): number {
  const { parameters, parameterSlopes } = target;
  const { stepSize, steps, massRoot = new Float64Array(), maxKineticEnergy = Infinity } = plan;
  const count = plan.massRoot ? parameters.length : 0;
  for (let i = 0; i < target.momentum.length; i++) target.momentum[i] = random.normal();
  const momentum = target.momentum.subarray(parameters.length - count);
  const [ofParameters, ofLatents] = [momentum.subarray(0, count), momentum.subarray(count)];
  const advance = (kick: number, angle: number): void => {
    for (let i = 0; i < count; i++) ofParameters[i] += kick * parameterSlopes[i];
    target.kickAndRotate(kick, angle);
  };
  const omitted = (): number => target.omittedLogDensity?.() ?? 0;

  let logDensity = target.evaluate();
  const before = logDensity + omitted() - 0.5 * dot(momentum, momentum);
  multiplyLower(massRoot, ofParameters);
  for (let step = 0; step < steps; step++) {
    advance(step === 0 ? stepSize / 2 : stepSize, stepSize);
    const velocity = ofParameters.slice();
    if (!(toVelocity(massRoot, velocity) <= maxKineticEnergy)) return -Infinity;
    for (let i = 0; i < count; i++) parameters[i] += stepSize * velocity[i];
    logDensity = target.evaluate();
    if (!Number.isFinite(logDensity)) return -Infinity;
  }
  advance(stepSize / 2, 0);
  const kineticEnergy = toVelocity(massRoot, ofParameters) + 0.5 * dot(ofLatents, ofLatents);
  const logRatio = logDensity + omitted() - kineticEnergy - before;
  return Number.isNaN(logRatio) ? -Infinity : logRatio;
}
