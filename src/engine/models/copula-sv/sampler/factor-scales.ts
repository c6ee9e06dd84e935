// The returns fix the product of a factor's loadings and its volatility far better than either. So that one tuning
// serves wherever that scale has wandered, tuning is stored for loadings of unit length. A trajectory is told the
// length through a noisy copy of its log, an auxiliary variable that it holds fixed.
import { typicalDeviation } from '../../shared/returns/prior-scale.ts';
import type { Sample } from '../../types.ts';
import type { Setting } from './unknowns.ts';

export const ANCHOR_NOISE = 0.1;
/** Loadings shorter than this many typical deviations of a return have no scale to speak of. */
const MIN_LENGTH = 0.2;

export class FactorScales {
  private readonly setting: Setting;
  private readonly minLength: number;

  constructor(setting: Setting, sample: Sample) {
    this.setting = setting;
    this.minLength = MIN_LENGTH * typicalDeviation(sample);
  }

  logLengths(loading: Float64Array): Float64Array {
    const squares = new Float64Array(this.setting.shape.factors).fill(this.minLength ** 2);
    loading.forEach((value, index) => (squares[index % squares.length] += value * value));
    return squares.map((sum) => 0.5 * Math.log(sum));
  }

  /** The log density of the noisy copies. Its slopes are added to `byLoading`. */
  weighAnchors(anchors: Float64Array, loading: Float64Array, byLoading: Float64Array): number {
    const logLengths = this.logLengths(loading);
    loading.forEach((value, index) => {
      const k = index % anchors.length;
      byLoading[index] +=
        ((anchors[k] - logLengths[k]) * value) / (ANCHOR_NOISE * Math.exp(logLengths[k])) ** 2;
    });
    return anchors.reduce((sum, anchor, k) => sum - 0.5 * ((anchor - logLengths[k]) / ANCHOR_NOISE) ** 2, 0);
  }

  /** The log-variances as they would be, were each factor's loadings longer by these logs. */
  stretchPaths(paths: Float64Array, logs: Float64Array): Float64Array {
    const { assets, rows } = this.setting.shape;
    const stretched = paths.slice();
    logs.forEach((log, k) => {
      for (let at = assets + k; at < paths.length; at += rows) stretched[at] -= 2 * log;
    });
    return stretched;
  }

  /** The Cholesky factor of the parameters' mass, were each factor's loadings longer by these logs. */
  stretchMass(root: Float64Array, logs: Float64Array): Float64Array {
    const size = Math.sqrt(root.length);
    const stretched = root.slice();
    this.setting.unknowns.forEach(({ family, index, support }, i) => {
      // A bounded loading's coordinate is not the loading itself.
      if (family !== 'loading' || support.lower !== undefined) return;
      const scale = Math.exp(-logs[index % logs.length]);
      for (let j = 0; j <= i; j++) stretched[i * size + j] *= scale;
    });
    return stretched;
  }
}
