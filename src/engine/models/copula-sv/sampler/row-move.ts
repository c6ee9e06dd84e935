// Section 2.3.1 of Miller Lira (2012): one row's parameters take a random-walk step, its whole path is drawn from the
// HESSIAN approximation given them and the other rows, and the two are accepted or refused together.
import { HessianApproximation } from '../../../filters/hessian/approximation.ts';
import { initialWalk, RobustWalk, type WalkState } from '../../../filters/hessian/robust-walk.ts';
import { StudentMeasurement } from '../../../filters/hessian/student-measurement.ts';
import type { Measurement, PathPrior } from '../../../filters/hessian/types.ts';
import { inverseOf } from '../../../numerics/cholesky.ts';
import { copyArrays } from '../../../numerics/matrices.ts';
import { columnOf, setColumn } from '../../../numerics/panel.ts';
import type { Random } from '../../../numerics/random.ts';
import { typicalDeviation } from '../../shared/returns/prior-scale.ts';
import type { Sample } from '../../types.ts';
import { Dynamics } from '../dynamics.ts';
import type { Family } from '../parameters.ts';
import { NormalScores } from '../scores.ts';
import { CopulaMeasurement, type CopulaTerm } from './measurement.ts';
import {
  unconstrained,
  logPriorAt,
  setUnconstrained,
  residualsOf,
  type ChainPoint,
  type Setting,
} from './unknowns.ts';

/** Each family's first random-walk step is this over the root of the number of periods. */
const FIRST_STEPS: Record<Family, number> = {
  mu: 3,
  phi: 8,
  total: 8,
  sigma: 5,
  common: 6,
  nu: 8,
  loading: 0.2,
};
const MAX_FIRST_STEP = 0.3;

export function initialWalks({ shape, unknowns, periods }: Setting, sample: Sample): WalkState[] {
  const step = (family: Family): number =>
    Math.min(FIRST_STEPS[family] / Math.sqrt(periods), MAX_FIRST_STEP) *
    (family === 'loading' ? typicalDeviation(sample) : 1);
  return Array.from({ length: shape.rows }, (_, row) =>
    initialWalk(unknowns.filter((unknown) => unknown.row === row).map(({ family }) => step(family))),
  );
}

export class RowMove {
  private readonly setting: Setting;
  private readonly approximation: HessianApproximation;
  private readonly prior: PathPrior;
  private readonly paths: Float64Array;
  private readonly shocks: Float64Array;

  constructor(setting: Setting) {
    const { periods, shape } = setting;
    this.setting = setting;
    this.approximation = new HessianApproximation(periods);
    this.prior = { diagonal: new Float64Array(periods), link: 0, covector: new Float64Array(periods) };
    this.paths = new Float64Array(periods * shape.rows);
    this.shocks = new Float64Array(periods * shape.rows);
  }

  private copulaTerm(row: number, { parameters, scores }: ChainPoint): CopulaTerm | undefined {
    const { assets } = this.setting.shape;
    if (row >= assets) return undefined;
    const weights = inverseOf(parameters.root, assets).subarray(row * assets);
    const excess = weights[row] - 1;
    weights[row] = 0;
    const pulls = new Float64Array(this.setting.periods);
    for (let t = 0; t < pulls.length; t++)
      for (let j = 0; j < assets; j++) pulls[t] += weights[j] * scores[t * assets + j];
    return { excess, pulls };
  }

  private approximate(
    row: number,
    dynamics: Dynamics,
    point: ChainPoint,
    term: CopulaTerm | undefined,
    typical: Float64Array,
  ): Measurement {
    const { loading, nu } = dynamics.parameters;
    const residuals = residualsOf(this.setting, row, loading, point.factors);
    const measurement = term
      ? new CopulaMeasurement(residuals, nu[row], term)
      : new StudentMeasurement(residuals, nu[row]);
    this.paths.set(point.logVariances);
    dynamics.writeConditional(row, this.paths, this.shocks, this.prior);
    this.approximation.build(this.prior, measurement, columnOf(typical, dynamics.shape.rows, row));
    return measurement;
  }

  private logDensity(row: number, path: Float64Array, dynamics: Dynamics, measurement: Measurement): number {
    setColumn(this.paths, dynamics.shape.rows, row, path);
    return dynamics.logDensity(this.paths, this.shocks) + measurement.logDensity(path);
  }

  /** Returns whether it moved. `typical` holds paths that do not depend on what may move. */
  update(
    row: number,
    point: ChainPoint,
    typical: Float64Array,
    walk: RobustWalk,
    random: Random,
    adapting: boolean,
  ): boolean {
    const { shape } = this.setting;
    const unknowns = this.setting.unknowns.filter((unknown) => unknown.row === row);
    const from = unconstrained(unknowns, point.parameters);
    const parameters = copyArrays(point.parameters);
    let logRatio = setUnconstrained(unknowns, walk.propose(from, random), parameters);
    const trial = new Dynamics(shape, parameters);
    const path = columnOf(point.logVariances, shape.rows, row);
    if (trial.stationary && Number.isFinite(logRatio)) {
      const current = new Dynamics(shape, point.parameters);
      const term = this.copulaTerm(row, point);
      const innovations = new Float64Array(path.length);
      logRatio -= unknowns.reduce((sum, unknown, i) => sum + logPriorAt(unknown, from[i]), 0);
      logRatio -= this.logDensity(row, path, current, this.approximate(row, current, point, term, typical));
      logRatio += this.approximation.toInnovations(path, innovations);
      const measurement = this.approximate(row, trial, point, term, typical);
      logRatio -= this.approximation.toPath(random.normals(path.length), path);
      logRatio += this.logDensity(row, path, trial, measurement);
    } else logRatio = -Infinity;
    if (adapting) walk.learn(logRatio);
    if (!(Math.log(random.uniform()) < logRatio)) return false;
    point.parameters = parameters;
    this.adopt(row, path, point);
    return true;
  }

  /** For a start: takes a path from the approximation, with no test. */
  drawApproximately(row: number, point: ChainPoint, typical: Float64Array, random: Random): void {
    const dynamics = new Dynamics(this.setting.shape, point.parameters);
    this.approximate(row, dynamics, point, this.copulaTerm(row, point), typical);
    const path = new Float64Array(this.setting.periods);
    this.approximation.toPath(random.normals(path.length), path);
    this.adopt(row, path, point);
  }

  /** Puts a path in the point, with the scores that follow from it. */
  adopt(row: number, path: Float64Array, { parameters, logVariances, factors, scores }: ChainPoint): void {
    const { assets, rows } = this.setting.shape;
    setColumn(logVariances, rows, row, path);
    if (row >= assets) return;
    const margin = new NormalScores(parameters.nu[row]);
    residualsOf(this.setting, row, parameters.loading, factors).forEach((residual, t) => {
      if (!Number.isNaN(residual))
        scores[t * assets + row] = margin.scoreOf(residual * Math.exp(-path[t] / 2));
    });
  }
}
