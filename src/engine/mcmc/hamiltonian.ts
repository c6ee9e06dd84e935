// Split Hamiltonian Monte Carlo (Shahbaba et al. 2014), for a few parameters and many latent coordinates that are
// nearly standard normal. Under that normal law the latents and their momenta rotate, which is done exactly, so only
// the remainder of the density limits the step. A trajectory moves the target's position in place.
import { multiplyLower, solveLower, solveUpper } from '../numerics/cholesky.ts';
import { dot } from '../numerics/matrices.ts';
import type { Random } from '../numerics/random.ts';

export interface HamiltonianTarget {
  parameters: Float64Array;
  latents: Float64Array;
  parameterSlopes: Float64Array;
  latentSlopes: Float64Array;
  /** Returns the log density at the parameters and latents, and writes its slopes. Not finite outside the support. */
  evaluate(): number;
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

export class Trajectory {
  private readonly momentum: Float64Array;

  /** `size` counts the parameters and the latents together. */
  constructor(size: number) {
    this.momentum = new Float64Array(size);
  }

  /**
   * Moves the target to a proposal, where it is evaluated last, and returns the log acceptance ratio. A caller that
   * rejects the proposal must put the position back.
   */
  propose(target: HamiltonianTarget, plan: TrajectoryPlan, random: Random): number {
    const { parameters, parameterSlopes } = target;
    const { stepSize, steps, massRoot = new Float64Array(), maxKineticEnergy = Infinity } = plan;
    const count = plan.massRoot ? parameters.length : 0;
    for (let i = 0; i < this.momentum.length; i++) this.momentum[i] = random.normal();
    const momentum = this.momentum.subarray(parameters.length - count);
    const [ofParameters, ofLatents] = [momentum.subarray(0, count), momentum.subarray(count)];
    const advance = (kick: number, angle: number): void => {
      for (let i = 0; i < count; i++) ofParameters[i] += kick * parameterSlopes[i];
      this.kickAndRotate(target, ofLatents, kick, angle);
    };

    let logDensity = target.evaluate();
    const before = logDensity - 0.5 * dot(momentum, momentum);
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
    const logRatio = logDensity - kineticEnergy - before;
    return Number.isNaN(logRatio) ? -Infinity : logRatio;
  }

  /** The kick leaves out the standard normal's slope, -x, because the rotation accounts for it. */
  private kickAndRotate(
    { latents, latentSlopes }: HamiltonianTarget,
    momentum: Float64Array,
    kick: number,
    angle: number,
  ): void {
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    for (let i = 0; i < latents.length; i++) {
      const x = latents[i];
      const p = momentum[i] + kick * (latentSlopes[i] + x);
      latents[i] = cosine * x + sine * p;
      momentum[i] = cosine * p - sine * x;
    }
  }
}
