// Split Hamiltonian Monte Carlo (Shahbaba et al. 2014). Under their standard normal prior the innovations and their
// momenta just rotate, which is done exactly, so only what the data say limits the step.
import type { Block } from '../../../kernels/wishart.ts';
import type { Random } from '../../../numerics/random.ts';
import type { Posterior } from './posterior.ts';

export interface Tuning {
  step: number;
  steps: number;
  /** Its product with its transpose is about the parameters' posterior covariance. Zeros hold them still. */
  spread: Float64Array;
}

export class Trajectory {
  private readonly posterior: Posterior;
  private readonly momenta: Block;
  private readonly before: Float64Array;

  constructor(posterior: Posterior) {
    const { algebra, innovations } = posterior.path;
    this.posterior = posterior;
    this.momenta = algebra.allocate(innovations.length);
    this.before = new Float64Array(innovations.length);
  }

  /** One Metropolis-Hastings move of `point` and the innovations. It leaves the path evaluated where they end. */
  move(
    point: Float64Array,
    { step, steps, spread }: Tuning,
    random: Random,
  ): { accepted: boolean; probability: number } {
    const { posterior, momenta, before } = this;
    const { algebra, innovations, gradient } = posterior.path;
    const count = point.length;
    const [trial, slopes] = [point.slice(), new Float64Array(count)];
    const velocity = point.map(() => random.normal());
    for (let i = 0; i < momenta.length; i++) momenta.cells[i] = random.normal();
    before.set(innovations.cells);

    let logDensity = posterior.evaluate(trial, slopes);
    const energy = (): number =>
      0.5 *
        velocity.reduce(
          (sum, v) => sum + v * v,
          algebra.dot(momenta, momenta) + algebra.dot(innovations, innovations),
        ) -
      logDensity;
    function kick(time: number): void {
      algebra.combine(momenta, 1, momenta, time, gradient);
      for (let i = 0; i < count; i++)
        for (let k = 0; k < count; k++) velocity[k] += time * spread[i * count + k] * slopes[i];
    }
    function drift(): void {
      algebra.rotate(innovations, momenta, step);
      for (let i = 0; i < count; i++)
        for (let k = 0; k < count; k++) trial[i] += step * spread[i * count + k] * velocity[k];
    }

    const start = energy();
    for (let done = 0; done < steps && Number.isFinite(logDensity); done++) {
      kick(done === 0 ? step / 2 : step);
      drift();
      logDensity = posterior.evaluate(trial, slopes);
    }
    kick(step / 2);
    const probability = Number.isFinite(logDensity) ? Math.min(Math.exp(start - energy()), 1) || 0 : 0;
    const accepted = random.uniform() < probability;
    if (accepted) {
      point.set(trial);
    } else {
      innovations.cells.set(before);
      posterior.evaluate(point, slopes);
    }
    return { accepted, probability };
  }
}
