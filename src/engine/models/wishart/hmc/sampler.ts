// Samples a Wishart process's parameters and the innovations of its whole covariance path in one Hamiltonian
// trajectory a sweep. The innovations live in the posterior's path and change in place, as does `state.point`.
import { adaptedLogStepSize, FIRST_LOG_STEP_SIZE, jittered } from '../../../mcmc/hamiltonian-tuning.ts';
import { proposeTrajectory } from '../../../mcmc/hamiltonian.ts';
import { solveUpper } from '../../../numerics/cholesky.ts';
import type { Random } from '../../../numerics/random.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import type { MoveCount, Problem, Sampler } from '../../types.ts';
import { shocksOf } from '../filter/filter.ts';
import type { Process } from '../process.ts';
import { Posterior } from './posterior.ts';
import { findStart } from './start.ts';

/** A parameter drags the path along, so it needs a few times the quarter turn that renews a lone innovation. */
const TRAJECTORY_TIME = 4.5;
export const MAX_STEPS = 128;
/** The share of warm-up in which the parameters wait for the path to find the data. Else they would flee from it. */
const WAITING_SHARE = 0.1;

export interface HmcState {
  point: Float64Array;
  massRoot: Float64Array;
  innovations: Float64Array;
  logStepSize: number;
  moves: MoveCount;
}

export class HmcSampler implements Sampler<HmcState> {
  private readonly posterior: Posterior;
  private readonly random: Random;
  private readonly state: Omit<HmcState, 'innovations'>;
  private readonly innovationsBefore: Float64Array;
  private readonly outputs: Float64Array[];

  constructor(process: Process, problem: Problem, random: Random, saved?: HmcState) {
    const { names, values } = problem.sample;
    this.random = random;
    this.posterior = new Posterior(process, problem, shocksOf(problem));
    this.innovationsBefore = new Float64Array(this.posterior.path.innovations.length);
    this.outputs = [...names, ...pairsOf(names.length)].map(() => new Float64Array(values[0].length));
    const { innovations, point, moves, ...rest } = saved ?? this.dispersedStart(process, problem);
    this.posterior.path.innovations.cells.set(innovations);
    this.state = { ...rest, point: point.slice(), moves: { ...moves } };
  }

  private dispersedStart(process: Process, problem: Problem): HmcState {
    const { posterior, random } = this;
    const { centre, massRoot } = findStart(process, problem, posterior);
    const offsets = centre.map(() => random.normal());
    solveUpper(massRoot, offsets);
    const { cells } = posterior.path.innovations;
    for (let i = 0; i < cells.length; i++) cells[i] = random.normal();
    // A start outside the support is pulled towards the centre, and its innovations towards zero.
    let point = centre;
    for (let reach = 1; reach > 1e-3; reach /= 2) {
      point = centre.map((free, i) => free + reach * offsets[i]);
      if (Number.isFinite(posterior.evaluate(point, point.slice()))) break;
      for (let i = 0; i < cells.length; i++) cells[i] /= 2;
    }
    return {
      point,
      massRoot,
      innovations: cells,
      logStepSize: FIRST_LOG_STEP_SIZE,
      moves: { accepted: 0, proposed: 0 },
    };
  }

  step(iteration: number, warmup: number): void {
    const { state, posterior, random, innovationsBefore } = this;
    const waiting = Math.floor(WAITING_SHARE * warmup);
    const isWaiting = iteration < waiting;
    const stepSize = jittered(Math.exp(state.logStepSize), random);
    const steps = Math.min(Math.ceil(jittered(TRAJECTORY_TIME, random) / stepSize), MAX_STEPS);
    const target = posterior.at(state.point.slice());
    const innovations = posterior.path.innovations.cells;
    innovationsBefore.set(innovations);
    const plan = { stepSize, steps, massRoot: isWaiting ? undefined : state.massRoot };
    const logRatio = proposeTrajectory(target, plan, random);
    const accepted = Math.log(random.uniform()) < logRatio;
    if (accepted) {
      state.point.set(target.parameters);
    } else {
      // `paths` reads the covariances of the last evaluation.
      innovations.set(innovationsBefore);
      posterior.at(state.point).evaluate();
    }
    if (iteration < warmup) {
      const damping = (1 + (isWaiting ? iteration : iteration - waiting) / 3) ** 0.7;
      state.logStepSize = adaptedLogStepSize(state.logStepSize, logRatio, damping);
    } else {
      state.moves.proposed++;
      state.moves.accepted += Number(accepted);
    }
  }

  parameters(): number[] {
    const values = this.posterior.valuesAt(this.state.point);
    return this.posterior.coordinates.map(({ index }) => values[index]);
  }

  /** The volatilities, then each pair's correlation. */
  paths(): Float64Array[] {
    const { outputs, posterior } = this;
    const { size } = posterior.path.algebra;
    for (let t = 0; t < outputs[0].length; t++) {
      const covariance = posterior.path.covariance(t);
      for (let i = 0; i < size; i++) outputs[i][t] = Math.sqrt(covariance[i * size + i]);
      for (let i = 0, pair = size; i < size; i++)
        for (let j = i + 1; j < size; j++)
          outputs[pair++][t] = covariance[i * size + j] / (outputs[i][t] * outputs[j][t]);
    }
    return outputs;
  }

  moves(): Record<string, MoveCount> {
    return { trajectories: { ...this.state.moves } };
  }

  save(): HmcState {
    const { point, moves, ...rest } = this.state;
    return {
      ...rest,
      point: point.slice(),
      moves: { ...moves },
      innovations: this.posterior.path.innovations.cells.slice(),
    };
  }
}
