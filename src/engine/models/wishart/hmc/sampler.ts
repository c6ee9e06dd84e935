import type { Random } from '../../../numerics/random.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import type { MoveCount, Problem, Sampler } from '../../types.ts';
import { shocksOf } from '../filter/filter.ts';
import type { Process } from '../process.ts';
import { Posterior } from './posterior.ts';
import { findStart } from './start.ts';
import { Trajectory } from './trajectory.ts';

/** A parameter drags the path along, so it needs a few times the quarter turn that renews a lone innovation. */
const TRAJECTORY_TIME = 4.5;
export const MAX_STEPS = 128;
const FIRST_STEP = 0.05;
const LONGEST_STEP = 0.6;
const TARGET_ACCEPTANCE = 0.8;
/** The share of warm-up in which the parameters wait for the path to find the data. Else they would flee from it. */
const WAITING_SHARE = 0.1;

export interface HmcState {
  point: Float64Array;
  spread: Float64Array;
  innovations: Float64Array;
  logStep: number;
  moves: MoveCount;
}

export class HmcSampler implements Sampler<HmcState> {
  private readonly posterior: Posterior;
  private readonly trajectory: Trajectory;
  private readonly random: Random;
  private readonly state: Omit<HmcState, 'innovations'>;
  private readonly outputs: Float64Array[];

  constructor(process: Process, problem: Problem, random: Random, saved?: HmcState) {
    const { names, values } = problem.sample;
    this.random = random;
    this.posterior = new Posterior(process, problem, shocksOf(problem));
    this.trajectory = new Trajectory(this.posterior);
    this.outputs = [...names, ...pairsOf(names.length)].map(() => new Float64Array(values[0].length));
    const { innovations, point, moves, ...rest } = saved ?? this.dispersedStart(process, problem);
    this.posterior.path.innovations.cells.set(innovations);
    this.state = { ...rest, point: point.slice(), moves: { ...moves } };
  }

  private dispersedStart(process: Process, problem: Problem): HmcState {
    const { posterior, random } = this;
    const { centre, spread } = findStart(process, problem, posterior);
    const scores = centre.map(() => random.normal());
    const offsets = centre.map((_, i) =>
      scores.reduce((sum, z, k) => sum + spread[i * centre.length + k] * z, 0),
    );
    const { cells } = posterior.path.innovations;
    for (let i = 0; i < cells.length; i++) cells[i] = random.normal();
    // A start without density is drawn in, and its innovations with it.
    let point = centre;
    for (let reach = 1; reach > 1e-3; reach /= 2) {
      point = centre.map((free, i) => free + reach * offsets[i]);
      if (Number.isFinite(posterior.evaluate(point, point.slice()))) break;
      for (let i = 0; i < cells.length; i++) cells[i] /= 2;
    }
    return {
      point,
      spread,
      innovations: cells,
      logStep: Math.log(FIRST_STEP),
      moves: { accepted: 0, proposed: 0 },
    };
  }

  step(iteration: number, warmup: number): void {
    const { state, random } = this;
    const waiting = Math.floor(WAITING_SHARE * warmup);
    // Varied steps get through stiff places, and varied lengths keep trajectories from returning to their start.
    const step = Math.exp(state.logStep) * (0.7 + 0.6 * random.uniform());
    const steps = Math.min(Math.ceil((TRAJECTORY_TIME * (0.7 + 0.6 * random.uniform())) / step), MAX_STEPS);
    const spread = iteration < waiting ? new Float64Array(state.spread.length) : state.spread;
    const { accepted, probability } = this.trajectory.move(state.point, { step, steps, spread }, random);
    if (iteration < warmup) {
      const rate = (1 + (iteration < waiting ? iteration : iteration - waiting) / 3) ** -0.7;
      state.logStep = Math.min(
        state.logStep + rate * (probability - TARGET_ACCEPTANCE),
        Math.log(LONGEST_STEP),
      );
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
