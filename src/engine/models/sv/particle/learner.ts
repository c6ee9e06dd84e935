// Particle learning (Carvalho, Johannes, Lopes and Polson 2010), as in section 3.6.3 of Miller Lira (2012): resample
// by how well each particle foresaw the return, draw its new state, add that to its sums, and redraw its parameters.
import { InputError } from '../../../input-error.ts';
import type { Random } from '../../../numerics/random.ts';
import { Cloud, EXOG, MU, PHI, SIGMA, type CloudState } from './cloud.ts';
import { ParameterMove } from './parameter-move.ts';
import { refresh } from './refresh.ts';
import type { Setup } from './setup.ts';
import { drawFromPrior } from './start.ts';
import { StateMove } from './state-move.ts';

export interface LearnerState {
  cloud: CloudState;
  /** The log density of the returns so far, with parameters and states integrated out. */
  logEvidence: number;
}

/** Shares of the particles. Resampling any sooner would only lose families. */
const RESAMPLE_BELOW = 0.5;
const REFRESH_BELOW = 0.03;

const lost = (t: number): InputError =>
  new InputError(
    `No particle can explain return ${t + 1}. Check it, any run of zero returns before it, and that any fixed ` +
      'values and priors suit the data and its unit.',
  );

export class Learner {
  readonly cloud: Cloud;
  logEvidence: number;
  private readonly setup: Setup;
  private readonly random: Random;
  private readonly states: StateMove;
  private readonly parameters: ParameterMove;
  private readonly logFactors: Float64Array;

  constructor(setup: Setup, random: Random, saved?: LearnerState) {
    const count = Number(setup.problem.settings.particles);
    this.setup = setup;
    this.random = random;
    this.cloud = new Cloud(count, setup.names.length, saved?.cloud);
    this.states = new StateMove(count);
    this.parameters = new ParameterMove(this.cloud, setup.spread);
    this.logFactors = new Float64Array(count);
    this.logEvidence = saved?.logEvidence ?? drawFromPrior(this.cloud, setup, random);
  }

  /** Takes in period t. Returns the effective number of families that it left, before any refresh. */
  learn(t: number): number {
    const { cloud, setup, random } = this;
    this.predictStates(t);
    if (Number.isNaN(setup.periods[t].value)) this.drift(t);
    else this.observe(t);
    if (!Number.isFinite(this.logEvidence)) throw lost(t);
    if (t > 0 && setup.free.length > 0) {
      // One parameter a period, in turn: given its path, a particle's parameters have little room.
      const parameter = setup.free[t % setup.free.length];
      for (let i = 0; i < cloud.count; i++) this.parameters.update(i * cloud.width, parameter, random);
    }
    const families = cloud.effectiveFamilies();
    const mayRefresh = setup.problem.settings.refresh === 'auto' && t >= setup.firstEstimate;
    if (mayRefresh && families < REFRESH_BELOW * cloud.count) refresh(cloud, setup, t + 1, random);
    return families;
  }

  private predictStates(t: number): void {
    const { count, width, latest, state } = this.cloud;
    const { rows } = state;
    const { means, variances } = this.states;
    const regressors = t > 0 ? this.setup.periods[t - 1].regressors : [];
    for (let i = 0, row = 0; i < count; i++, row += width) {
      const mu = rows[row + MU];
      const phi = rows[row + PHI];
      means[i] = t > 0 ? mu + phi * (rows[row + latest] - mu) : mu;
      for (let k = 0; k < regressors.length; k++) means[i] += rows[row + EXOG + k] * regressors[k];
      variances[i] = rows[row + SIGMA] ** 2 / (t > 0 ? 1 : 1 - phi * phi);
      if (t === 0) variances[i] *= this.cloud.firstWidening(row, this.setup.spread);
    }
  }

  private drift(t: number): void {
    const { means, variances } = this.states;
    for (let i = 0; i < this.cloud.count; i++)
      this.place(i, t, means[i] + Math.sqrt(variances[i]) * this.random.normal());
  }

  private observe(t: number): void {
    const { cloud, states, logFactors, random } = this;
    const logSquare = 2 * Math.log(Math.abs(this.setup.periods[t].value));
    for (let i = 0; i < cloud.count; i++) logFactors[i] = states.foresee(i, logSquare);
    this.logEvidence += cloud.reweigh(logFactors);
    const parents = cloud.effectiveSize() < RESAMPLE_BELOW * cloud.count ? cloud.resample(random) : undefined;
    for (let i = 0; i < cloud.count; i++) {
      this.place(i, t, states.draw(parents ? parents[i] : i, logSquare, random));
      logFactors[i] = states.correction;
    }
    this.logEvidence += cloud.reweigh(logFactors);
  }

  private place(i: number, t: number, logVariance: number): void {
    const { cloud } = this;
    if (t === 0) cloud.begin(i * cloud.width, logVariance);
    else cloud.extend(i * cloud.width, this.setup.periods[t - 1].regressors, logVariance);
  }

  save(): LearnerState {
    return { cloud: structuredClone(this.cloud.state), logEvidence: this.logEvidence };
  }
}
