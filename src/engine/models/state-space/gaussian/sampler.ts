// Gibbs sampling: the whole path given the parameters by a simulation smoother, then the parameters given the path.
// A path all but fixes the size of its own shocks, and of a noise that is small, so those first move with the path
// integrated out.
// The model is any `GaussianForm`. A sweep changes `path` and `unknowns.values` in place.
import { isInputError } from '../../../input-error.ts';
import { AdaptiveProposal, type ProposalState } from '../../../mcmc/adaptive-proposal.ts';
import { endsWindow } from '../../../mcmc/warmup-schedule.ts';
import { constrain, contains, logJacobian, unconstrain } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { dotAt } from '../../../numerics/matrix-blocks.ts';
import type { StateSpace } from '../../../filters/state-space/model.ts';
import {
  simulationSmoother,
  type SimulationSmoother,
  type SmootherChoice,
} from '../../../filters/state-space/simulation-smoother.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { priorSupport } from '../../priors.ts';
import type { MoveCount, ParameterDefinition, Problem, Sampler } from '../../types.ts';
import { logLikelihoodOf, type GaussianForm } from './form.ts';
import { Unknowns } from './unknowns.ts';

export interface GibbsState {
  values: Values;
  proposal: ProposalState;
  moves: MoveCount;
}

type Choices = Pick<Problem, 'priors' | 'fixed' | 'settings'>;

/** The standard deviation of chains' starts, on unconstrained scales or in natural sizes. */
const DISPERSION = 0.3;
const FIRST_STEP = 0.05;
/** Collapsed moves in a sweep. Each costs a Kalman filter. */
const MAX_TURNS = 4;

/** A chain may visit a variance too small for the chosen smoother. All draw from one law, so another steps in. */
export function smootherFor(system: StateSpace, choice: SmootherChoice): SimulationSmoother {
  try {
    return simulationSmoother(system, choice);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return simulationSmoother(system);
  }
}

function dispersedStart(form: GaussianForm, { priors, fixed }: Choices, random: Random): Values {
  const starts = form.starts();
  const start = starts[random.integer(starts.length)];
  const entries = form.definitions.map((definition) => {
    const { name } = definition;
    if (name in fixed) return [name, fixed[name]];
    const shift = DISPERSION * (form.sizes?.[name] ?? 1) * random.normal();
    const value = constrain(definition, unconstrain(definition, start[name]) + shift);
    const support = priorSupport(definition, priors[name]);
    return [name, contains(support, value) ? value : constrain(support, random.normal())];
  });
  return Object.fromEntries(entries);
}

export class GibbsSampler implements Sampler<GibbsState> {
  /** The states, period after period. Each sweep draws them anew, so they are not saved. */
  path = new Float64Array(0);
  private readonly form: GaussianForm;
  private readonly random: Random;
  private readonly smoother: SmootherChoice;
  private readonly unknowns: Unknowns;
  private readonly free: ParameterDefinition[];
  private readonly collapsed: ParameterDefinition[];
  private readonly proposal: AdaptiveProposal;
  private readonly counts: MoveCount;
  private shown: Float64Array[] = [];

  constructor(form: GaussianForm, choices: Choices, random: Random, saved?: Partial<GibbsState>) {
    this.form = form;
    this.random = random;
    this.smoother = choices.settings.smoother as SmootherChoice;
    const values = saved?.values ?? dispersedStart(form, choices, random);
    this.unknowns = new Unknowns(form.definitions, choices.priors, values);
    this.free = form.definitions.filter(({ name }) => this.unknowns.isFree(name));
    this.collapsed = this.free.filter(({ name }) => form.collapsed.includes(name));
    this.proposal = new AdaptiveProposal(
      structuredClone(saved?.proposal) ??
        AdaptiveProposal.initialState(
          this.collapsed.map(({ name }) => FIRST_STEP * (form.sizes?.[name] ?? 1)),
        ),
    );
    this.counts = { accepted: 0, proposed: 0, ...saved?.moves };
  }

  step(iteration: number, warmup: number): void {
    const { form, unknowns, random } = this;
    if (this.collapsed.length > 0) {
      this.moveWithoutPath(iteration < warmup);
      if (iteration < warmup && endsWindow(iteration, warmup)) this.proposal.refit();
    }
    const system = form.system(unknowns.values);
    const length = (system.states * system.observations.length) / system.series;
    if (this.path.length !== length) this.path = new Float64Array(length);
    smootherFor(system, this.smoother).draw(random, this.path);
    form.drawGivenPath(unknowns, this.path, random);
  }

  /** Metropolis-Hastings on the Kalman filter's likelihood. */
  private moveWithoutPath(isWarmup: boolean): void {
    const { collapsed, unknowns, proposal, random } = this;
    const valuesAt = (point: Float64Array): Values => ({
      ...unknowns.values,
      ...Object.fromEntries(collapsed.map((own, i) => [own.name, constrain(own, point[i])])),
    });
    const logTarget = (point: Float64Array): number => {
      const values = valuesAt(point);
      const logPrior = collapsed.reduce(
        (sum, own, i) => sum + unknowns.logPrior(own.name, values[own.name]) + logJacobian(own, point[i]),
        0,
      );
      return logPrior === -Infinity ? logPrior : logPrior + logLikelihoodOf(this.form, values);
    };
    const point = Float64Array.from(collapsed, (own) => unconstrain(own, unknowns.values[own.name]));
    const trial = point.slice();
    let current = logTarget(point);
    for (let turn = 0; turn < Math.min(collapsed.length, MAX_TURNS); turn++) {
      const correction = proposal.propose(point, trial, random);
      const proposed = logTarget(trial);
      const logRatio = proposed - current + correction;
      const isAccepted = Math.log(random.uniform()) < logRatio;
      if (isAccepted) {
        point.set(trial);
        current = proposed;
        Object.assign(unknowns.values, valuesAt(point));
      }
      if (isWarmup) proposal.learn(logRatio, point);
      else {
        this.counts.proposed++;
        this.counts.accepted += Number(isAccepted);
      }
    }
  }

  parameters(): number[] {
    return this.free.map(({ name }) => this.unknowns.values[name]);
  }

  paths(): Float64Array[] {
    const { path } = this;
    this.shown = this.form.readouts(this.unknowns.values).map(({ weights, offset = 0 }, index) => {
      const states = weights.length;
      const values = this.shown[index] ?? new Float64Array(path.length / states);
      for (let t = 0; t < values.length; t++)
        values[t] = offset + dotAt(weights, 0, path, t * states, states);
      return values;
    });
    return this.shown;
  }

  moves(): Record<string, MoveCount> {
    return { 'without the states': { ...this.counts } };
  }

  save(): GibbsState {
    return structuredClone({
      values: this.unknowns.values,
      proposal: this.proposal.state,
      moves: this.counts,
    });
  }
}
