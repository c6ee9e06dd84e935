import { timesTransposed } from '../../../numerics/matrices.ts';
import { recordedPairs } from '../../shared/factors/recorded.ts';
import { pairsOf } from '../../shared/returns/pairs.ts';
import type { Problem } from '../../types.ts';
import { Labeller } from '../labels.ts';
import { errorCorrelations, returnCovariance } from '../moments.ts';
import type { ChainPoint, Setting } from './unknowns.ts';

/** What is kept of a chain's point, with its factors labelled after the `reference` loadings. */
export class Recorder {
  private readonly setting: Setting;
  private readonly labeller: Labeller;
  private readonly volatilities: Float64Array[];

  constructor(problem: Problem, setting: Setting) {
    this.setting = setting;
    this.labeller = new Labeller(problem);
    this.volatilities = Array.from({ length: setting.shape.rows }, () => new Float64Array(setting.periods));
  }

  parameters({ parameters }: ChainPoint, reference: Float64Array): number[] {
    const { shape, unknowns, hasFreeCorrelations } = this.setting;
    const copula = timesTransposed(parameters.root, parameters.root, shape.assets);
    const values = [
      ...unknowns.map(({ family, index }) => parameters[family][index]),
      ...(hasFreeCorrelations ? pairsOf(shape.assets).map(([i, j]) => copula[i * shape.assets + j]) : []),
    ];
    const { parameters: sources, signs } = this.labeller.relabel(parameters, reference);
    return sources.map((source, i) => signs[i] * values[source]);
  }

  lastCovariances({ parameters, logVariances }: ChainPoint): number[] {
    const { shape } = this.setting;
    const last = logVariances.subarray(-shape.rows);
    const scale = (i: number, j: number): number => Math.exp((last[i] + last[j]) / 2);
    const covariance = returnCovariance(
      shape,
      parameters.loading,
      errorCorrelations(shape, parameters),
      scale,
    );
    return recordedPairs(shape.assets).map(([i, j]) => covariance[i * shape.assets + j]);
  }

  /** The series' total volatilities, then the factors'. */
  paths({ parameters, logVariances }: ChainPoint, reference: Float64Array): Float64Array[] {
    const { volatilities } = this;
    const { assets, factors, rows } = this.setting.shape;
    for (let t = 0; t < this.setting.periods; t++) {
      for (let row = assets; row < rows; row++)
        volatilities[row][t] = Math.exp(logVariances[t * rows + row] / 2);
      for (let i = 0; i < assets; i++) {
        let variance = Math.exp(logVariances[t * rows + i]);
        for (let k = 0; k < factors; k++)
          variance += (parameters.loading[i * factors + k] * volatilities[assets + k][t]) ** 2;
        volatilities[i][t] = Math.sqrt(variance);
      }
    }
    return this.labeller.relabel(parameters, reference).paths.map((row) => volatilities[row]);
  }
}
