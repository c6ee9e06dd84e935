// The E-step: a Gibbs sampler of which normal component each log squared error came from, given the parameters.
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { simulationSmoother } from '../../../filters/state-space/simulation-smoother.ts';
import type { Random } from '../../../numerics/random.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { MIXTURES } from '../gibbs/normal-mixtures.ts';
import { linearForm, type LinearForm } from './linear-form.ts';

const { weights: WEIGHTS, means: MEANS, variances: VARIANCES } = MIXTURES[10];

/**
 * A log square is raised to this far below the local log-variance. Any smaller return has the same likelihood, to
 * within 0.01%, and the mixture is accurate there, so zero returns need no offset that would touch the others.
 */
const DEEPEST = 9;
/** The components' probabilities are tabled over the log squared errors that occur. */
const TABLE = { first: -25, last: 10, step: 1 / 64 };
const COMPONENTS = WEIGHTS.length;

function cumulativeShares(): Float64Array {
  const rows = Math.round((TABLE.last - TABLE.first) / TABLE.step) + 2;
  const table = new Float64Array(rows * COMPONENTS);
  for (let row = 0; row < rows; row++) {
    const error = TABLE.first + row * TABLE.step;
    let sum = 0;
    const running = WEIGHTS.map(
      (weight, j) =>
        (sum +=
          (weight / Math.sqrt(VARIANCES[j])) * Math.exp((-0.5 * (error - MEANS[j]) ** 2) / VARIANCES[j])),
    );
    table.set(
      running.map((value) => value / sum),
      row * COMPONENTS,
    );
  }
  return table;
}

export class IndicatorChain {
  private readonly logSquares: Float64Array;
  /** The log-variance less mu. */
  private readonly path: Float64Array;
  private readonly shares = cumulativeShares();
  private readonly random: Random;
  private form: LinearForm;

  constructor(returns: Float64Array, random: Random) {
    this.random = random;
    this.path = roughLogVariance(returns);
    this.logSquares = returns.map((value, t) => Math.max(Math.log(value * value), this.path[t] - DEEPEST));
    this.form = this.drawIndicators(0);
  }

  /** Draws the path and then the indicators. Returns the Gaussian model that they leave, which stays valid. */
  sweep(values: Values): LinearForm {
    simulationSmoother(this.form(values)).draw(this.random, this.path);
    return (this.form = this.drawIndicators(values.mu));
  }

  private drawIndicators(mu: number): LinearForm {
    const { logSquares, path, shares, random } = this;
    const observations = logSquares.slice();
    const noiseVariances = new Float64Array(path.length);
    for (let t = 0; t < path.length; t++) {
      if (Number.isNaN(logSquares[t])) continue;
      const error = Math.min(Math.max(logSquares[t] - mu - path[t], TABLE.first), TABLE.last);
      // Rounding at random interpolates between rows.
      const row = Math.floor((error - TABLE.first) / TABLE.step + random.uniform()) * COMPONENTS;
      const target = random.uniform();
      let component = 0;
      while (shares[row + component] < target) component++;
      observations[t] -= MEANS[component];
      noiseVariances[t] = VARIANCES[component];
    }
    return (values) => linearForm({ observations, noiseVariances, intercept: values.mu, slope: 1 }, values);
  }
}
