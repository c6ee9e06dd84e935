import { plainTarget, type HamiltonianTarget } from '../../../mcmc/hamiltonian.ts';
import { inverseOf, logDeterminant } from '../../../numerics/cholesky.ts';
import { constrain } from '../../../numerics/interval.ts';
import { copyArrays, sandwich, square, timesTransposed, transposed } from '../../../numerics/matrices.ts';
import { columnOf } from '../../../numerics/panel.ts';
import { PeriodDensity } from '../density.ts';
import { Dynamics } from '../dynamics.ts';
import { blankParameters, type CopulaParameters } from '../parameters.ts';
import * as sphere from '../sphere.ts';
import type { FactorScales } from './factor-scales.ts';
import { pullBack, writeCoordinates, writePaths, type Guide } from './guide.ts';
import { unconstrained, logPriorAt, setUnconstrained, type ChainPoint, type Setting } from './unknowns.ts';

/** The step for differencing priors and the maps from coordinates, which are smooth functions of one variable. */
const STEP = 1e-5;

/**
 * The posterior of every free parameter, path and factor, given the pole, the anchors and the missing returns'
 * scores. A position holds the unknowns, the correlations' coordinates, the guide's coordinates of the paths, and the
 * factors' innovations.
 */
export class CopulaTarget {
  readonly parameterCount: number;
  readonly size: number;
  private readonly setting: Setting;
  private readonly scales: FactorScales;
  private readonly density: PeriodDensity;
  private readonly shocks: Float64Array;
  private readonly gradient: Float64Array;
  private readonly momentum: Float64Array;
  private readonly counts: number[];
  private parameters: CopulaParameters;
  private held?: { guide: Guide; pole: Float64Array; anchors: Float64Array };

  constructor(setting: Setting, scales: FactorScales) {
    const { shape, periods, unknowns, returns } = setting;
    const { assets, factors, rows } = shape;
    this.setting = setting;
    this.scales = scales;
    this.parameterCount = unknowns.length + (setting.hasFreeCorrelations ? (assets * (assets - 1)) / 2 : 0);
    this.size = this.parameterCount + periods * (rows + factors);
    this.gradient = new Float64Array(this.size);
    this.momentum = new Float64Array(this.size);
    this.density = new PeriodDensity(shape, periods);
    this.shocks = new Float64Array(periods * rows);
    this.counts = Array.from({ length: rows }, (_, row) =>
      row < assets ? columnOf(returns, assets, row).filter((value) => !Number.isNaN(value)).length : periods,
    );
    this.parameters = blankParameters(shape);
  }

  private parts(vector: Float64Array): Record<'correlations' | 'paths' | 'factors', Float64Array> {
    const end = this.parameterCount + this.shocks.length;
    return {
      correlations: vector.subarray(this.setting.unknowns.length, this.parameterCount),
      paths: vector.subarray(this.parameterCount, end),
      factors: vector.subarray(end),
    };
  }

  /** Takes what is held from this point, and returns its position. */
  enter(
    { parameters, pole, logVariances, factors, scores }: ChainPoint,
    unitGuide: Guide,
    anchors: Float64Array,
  ): Float64Array {
    const { density, setting } = this;
    const { shape, unknowns } = setting;
    const position = new Float64Array(this.size);
    const parts = this.parts(position);
    this.parameters = copyArrays(parameters);
    const guide = { ...unitGuide, paths: this.scales.stretchPaths(unitGuide.paths, anchors) };
    this.held = { guide, pole, anchors };
    position.set(unconstrained(unknowns, parameters));
    if (setting.hasFreeCorrelations)
      sphere.writeCoordinates(parameters.root, shape.assets, parts.correlations);
    writeCoordinates(guide, new Dynamics(shape, parameters), logVariances, this.shocks, parts.paths);
    density.returns.set(setting.returns);
    density.scores.set(scores);
    if (shape.factors > 0) {
      density.logVariances.set(logVariances);
      density.factors.set(factors);
      density.setParameters(parameters, inverseOf(parameters.root, shape.assets));
      density.evaluate('factors');
      parts.factors.set(density.innovations);
    }
    return position;
  }

  /** The target as a trajectory sees it, which moves `position` in place. */
  at(position: Float64Array): HamiltonianTarget {
    const { gradient, momentum, parameterCount } = this;
    return plainTarget({ position, gradient, momentum }, parameterCount, () =>
      this.evaluate(position, gradient),
    );
  }

  /** Moves a point to the position that was evaluated last. */
  leave(point: ChainPoint): void {
    point.parameters = copyArrays(this.parameters);
    point.logVariances.set(this.density.logVariances);
    point.factors.set(this.density.factors);
    point.scores.set(this.density.scores);
  }

  evaluate(position: Float64Array, gradient: Float64Array): number {
    if (!this.held) throw new Error('The target has not been entered.');
    const { guide, pole, anchors } = this.held;
    const { setting, density, parameters, shocks } = this;
    const { shape, unknowns, periods } = setting;
    const [at, slopes] = [this.parts(position), this.parts(gradient)];
    let logDensity = setUnconstrained(unknowns, position, parameters);
    if (!Number.isFinite(logDensity)) return -Infinity;
    const dynamics = new Dynamics(shape, parameters);
    if (!dynamics.stationary) return -Infinity;
    if (setting.hasFreeCorrelations) sphere.writeRoot(at.correlations, shape.assets, parameters.root);
    const precision = inverseOf(parameters.root, shape.assets);
    const paths = density.logVariances;
    logDensity +=
      writePaths(guide, dynamics, at.paths, paths, shocks) + dynamics.weighFirst(paths).logDensity;
    density.innovations.set(at.factors);
    density.setParameters(parameters, precision);
    density.evaluate('innovations');
    for (let t = 0; t < periods; t++) logDensity += density.logDensities[t];
    logDensity -= periods * logDeterminant(parameters.root, shape.assets);

    const { nu, loading, precision: byPrecision } = density.parameterSlopes(this.counts);
    logDensity += this.scales.weighAnchors(anchors, parameters.loading, loading);
    const byParameter = { ...blankParameters(shape), nu, loading };
    pullBack(
      guide,
      dynamics,
      { paths, shocks, pathSlopes: density.logVarianceSlopes },
      slopes.paths,
      byParameter,
    );
    slopes.factors.set(density.innovationSlopes);
    unknowns.forEach((unknown, i) => {
      const [below, above] = [position[i] - STEP, position[i] + STEP];
      const change = constrain(unknown.support, above) - constrain(unknown.support, below);
      const ofPrior = logPriorAt(unknown, above) - logPriorAt(unknown, below);
      gradient[i] = (byParameter[unknown.family][unknown.index] * change + ofPrior) / (2 * STEP);
    });
    if (setting.hasFreeCorrelations)
      logDensity += sphere.weighCoordinates(
        parameters.root,
        pole,
        this.rootSlopes(precision, byPrecision),
        slopes.correlations,
      );
    return Number.isFinite(logDensity) ? logDensity : -Infinity;
  }

  /** The slopes in the correlations' factor L, through the precision, inverse(L L'), and the determinant. */
  private rootSlopes(precision: Float64Array, byPrecision: Float64Array): Float64Array {
    const { assets } = this.setting.shape;
    const { root } = this.parameters;
    const negated = square(assets, (i, j) => -byPrecision[Math.max(i, j) * assets + Math.min(i, j)]);
    const slopes = timesTransposed(sandwich(precision, negated, assets), transposed(root, assets), assets);
    for (let i = 0; i < assets; i++) slopes[i * assets + i] -= this.setting.periods / root[i * assets + i];
    return slopes;
  }
}
