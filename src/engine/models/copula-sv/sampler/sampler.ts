// Samples returns y[t] = loadings f[t] + exp(h[t] / 2) e[t], whose t errors e are joined by a Gaussian copula and whose
// log-variances h follow the VAR of dynamics.ts. A sweep changes `state.point` in place. It makes the moves of Miller
// Lira (2012): a row's path with its parameters, and each factor's rescaling. That work's random walks for the factors
// and the correlations give way to one Hamiltonian trajectory of everything, since each of those pins the others down.
import { RobustWalk, type WalkState } from '../../../filters/hessian/robust-walk.ts';
import {
  adaptedLogStepSize,
  FIRST_LOG_STEP_SIZE,
  jittered,
  massRootAt,
} from '../../../mcmc/hamiltonian-tuning.ts';
import { proposeTrajectory } from '../../../mcmc/hamiltonian.ts';
import { endsWindow } from '../../../mcmc/warmup-schedule.ts';
import { columnOf } from '../../../numerics/panel.ts';
import type { Random } from '../../../numerics/random.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import { typicalDeviation } from '../../shared/returns/prior-scale.ts';
import type { MoveCount, Problem, Sampler } from '../../types.ts';
import { Dynamics } from '../dynamics.ts';
import { movePole } from '../sphere.ts';
import { ANCHOR_NOISE, FactorScales } from './factor-scales.ts';
import type { Guide } from './guide.ts';
import { Recorder } from './recorder.ts';
import { initialWalks, RowMove } from './row-move.ts';
import { drawMissingScores, rescaleFactor } from './small-moves.ts';
import { dispersedStart } from './start.ts';
import { CopulaTarget } from './target.ts';
import { initialGuide, noSums, observePaths, refitGuide, type PathSums } from './guide-tuning.ts';
import { settingOf, type ChainPoint, type Setting } from './unknowns.ts';

export interface CopulaState {
  point: ChainPoint;
  walks: WalkState[];
  /** The guide and the mass are stored as they would be for loadings of unit length. */
  guide: Guide;
  massRoot: Float64Array;
  logStepSize: number;
  /** Sums of the paths over the current window of warm-up. */
  sums?: PathSums;
  /** The loadings that draws are labelled after. */
  reference: Float64Array;
  moves: Record<'trajectories' | 'parameters with path' | 'rescaling' | 'pole', MoveCount>;
}

/** A trajectory's mean length in time, in which a standard normal coordinate turns by one radian. */
export const DURATION = 5;
const MAX_STEPS = 80;
/** A kinetic energy above this for each parameter marks a divergent trajectory. */
const DIVERGENT_ENERGY = 50;
/** Windows are laid over this multiple of warm-up, so that the last retuning leaves time to settle the step size. */
const SCHEDULE_STRETCH = 1.5;
/** In this share of warm-up, trajectories are short. */
const SETTLING_SHARE = 0.1;

const negated = (log: number): number => -log;

const noMoves = (): CopulaState['moves'] => ({
  trajectories: { accepted: 0, proposed: 0 },
  'parameters with path': { accepted: 0, proposed: 0 },
  rescaling: { accepted: 0, proposed: 0 },
  pole: { accepted: 0, proposed: 0 },
});

export class CopulaSampler implements Sampler<CopulaState> {
  private readonly random: Random;
  private readonly setting: Setting;
  private readonly state: CopulaState;
  private readonly scales: FactorScales;
  private readonly rowMove: RowMove;
  private readonly target: CopulaTarget;
  private readonly recorder: Recorder;
  private readonly minMasses: number[];

  constructor(problem: Problem, random: Random, saved?: CopulaState) {
    const series = problem.sample.values.map((values) => demeaned(values, problem.options));
    this.random = random;
    this.setting = settingOf(problem, series);
    this.scales = new FactorScales(this.setting, problem.sample);
    this.rowMove = new RowMove(this.setting);
    this.recorder = new Recorder(problem, this.setting);
    this.state = saved ? structuredClone(saved) : this.start(problem, series);
    this.target = new CopulaTarget(this.setting, this.scales);
    this.minMasses = Array.from({ length: this.target.parameterCount }, (_, i) =>
      this.setting.unknowns[i]?.family === 'loading' ? typicalDeviation(problem.sample) ** -2 : 1,
    );
    if (!saved) this.refitMass();
  }

  private start(problem: Problem, series: Float64Array[]): CopulaState {
    const { setting, rowMove, random } = this;
    const { rows } = setting.shape;
    const point = dispersedStart(problem, setting, series, random);
    const rough = point.logVariances.slice();
    const guide = initialGuide(this.unitPaths(point), rows);
    for (let row = 0; row < rows; row++) rowMove.adopt(row, columnOf(rough, rows, row), point);
    drawMissingScores(setting, point, random);
    for (let row = 0; row < rows; row++) rowMove.drawApproximately(row, point, rough, random);
    return {
      point,
      guide,
      walks: initialWalks(setting, problem.sample),
      massRoot: new Float64Array(),
      logStepSize: FIRST_LOG_STEP_SIZE,
      reference: point.parameters.loading.slice(),
      moves: noMoves(),
    };
  }

  step(iteration: number, warmup: number): void {
    const { setting, state, random } = this;
    const { point, moves } = state;
    const adapting = iteration < warmup;
    drawMissingScores(setting, point, random);

    const row = iteration % setting.shape.rows;
    moves['parameters with path'].proposed++;
    // A series' move may change its loadings, but does not read the factors' typical paths.
    const typical = this.scales.stretchPaths(
      state.guide.paths,
      this.scales.logLengths(point.parameters.loading),
    );
    if (this.rowMove.update(row, point, typical, new RobustWalk(state.walks[row]), random, adapting))
      moves['parameters with path'].accepted++;

    for (let k = 0; k < setting.shape.factors; k++) rescaleFactor(setting, k, point, random, moves.rescaling);
    if (setting.hasFreeCorrelations)
      point.pole = movePole(point.pole, point.parameters.root, random, moves.pole);
    const logRatio = this.moveEverything(iteration < SETTLING_SHARE * warmup ? 1 : DURATION);
    if (adapting) this.adapt(logRatio, iteration, warmup);
  }

  private moveEverything(duration: number): number {
    const { state, random, target, scales } = this;
    const stepSize = jittered(Math.exp(state.logStepSize), random);
    const steps = Math.ceil(Math.min(duration / stepSize, MAX_STEPS) * (0.5 + random.uniform()));
    const anchors = scales
      .logLengths(state.point.parameters.loading)
      .map((log) => log + ANCHOR_NOISE * random.normal());
    const position = target.enter(state.point, state.guide, anchors);
    const massRoot = scales.stretchMass(state.massRoot, anchors);
    const plan = { stepSize, steps, massRoot, maxKineticEnergy: DIVERGENT_ENERGY * target.parameterCount };
    const logRatio = proposeTrajectory(target.at(position), plan, random);
    state.moves.trajectories.proposed++;
    if (Math.log(random.uniform()) < logRatio) {
      state.moves.trajectories.accepted++;
      target.leave(state.point);
    }
    return logRatio;
  }

  private refitMass(): void {
    const { state, target, scales } = this;
    const logLengths = scales.logLengths(state.point.parameters.loading);
    const root = massRootAt(target.at(target.enter(state.point, state.guide, logLengths)), this.minMasses);
    state.massRoot = scales.stretchMass(root, logLengths.map(negated));
  }

  private unitPaths({ parameters, logVariances }: ChainPoint): Float64Array {
    return this.scales.stretchPaths(logVariances, this.scales.logLengths(parameters.loading).map(negated));
  }

  private adapt(logRatio: number, iteration: number, warmup: number): void {
    const { state } = this;
    const { parameters, logVariances } = state.point;
    const dynamics = new Dynamics(this.setting.shape, parameters);
    const sums = (state.sums ??= noSums(logVariances.length, dynamics.shape.rows));
    observePaths(sums, dynamics, logVariances, this.unitPaths(state.point));
    state.logStepSize = adaptedLogStepSize(state.logStepSize, logRatio, (1 + sums.count) ** 0.6);
    if (iteration + 1 === warmup) {
      state.reference = parameters.loading.slice();
      state.moves = noMoves();
    } else if (endsWindow(iteration, SCHEDULE_STRETCH * warmup)) {
      refitGuide(state.guide, sums, dynamics);
      this.refitMass();
    } else return;
    delete state.sums;
  }

  parameters(): number[] {
    return this.recorder.parameters(this.state.point, this.state.reference);
  }

  derived(): number[] {
    return this.recorder.lastCovariances(this.state.point);
  }

  paths(): Float64Array[] {
    return this.recorder.paths(this.state.point, this.state.reference);
  }

  moves(): CopulaState['moves'] {
    return this.state.moves;
  }

  save(): CopulaState {
    return structuredClone(this.state);
  }
}
