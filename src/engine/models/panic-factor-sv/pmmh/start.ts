import { constrain, contains } from '../../../numerics/interval.ts';
import { dot } from '../../../numerics/matrices.ts';
import { usualSize } from '../../../numerics/principal-components.ts';
import type { Random } from '../../../numerics/random.ts';
import type { Problem } from '../../types.ts';
import { panicParameters, slotsOf, type Slot } from '../parameters.ts';
import type { Shape } from '../shape.ts';
import type { Position } from './gibbs.ts';
import type { Unknown } from './unknowns.ts';

/** Returns are cut to this many times their median size, so that one crash does not choose the start. */
const MAX_SIZE = 6;

function tamed(returns: Float64Array): Float64Array {
  const limit = MAX_SIZE * usualSize(returns);
  return returns.map((value) => (Number.isNaN(value) ? 0 : Math.max(-limit, Math.min(value, limit))));
}

const meanProduct = (a: Float64Array, b: Float64Array): number => dot(a, b) / a.length;

/** Regresses every series on each anchor in turn. Returns the slopes and the anchors' variances. */
function regressOnAnchors(
  series: Float64Array[],
  factors: number,
): { slopes: number[][]; variances: number[] } {
  let residuals = series;
  const slopes: number[][] = [];
  const variances: number[] = [];
  for (let k = 0; k < factors; k++) {
    const anchor = residuals[k];
    // The floor serves an anchor that repeats an earlier one.
    variances.push(Math.max(meanProduct(anchor, anchor), 1e-4 * meanProduct(series[k], series[k])));
    slopes.push(residuals.map((values) => meanProduct(values, anchor) / variances[k]));
    residuals = residuals.map((values, i) => values.map((value, t) => value - slopes[k][i] * anchor[t]));
  }
  return { slopes, variances };
}

/** Scattered around a rough fit, inside the priors' supports. */
export function dispersedStart(
  problem: Problem,
  shape: Shape,
  unknowns: Unknown[],
  random: Random,
): Position {
  const { options, sample, fixed } = problem;
  const { factors } = shape;
  const series = sample.values.map(tamed);
  const { slopes, variances } = regressOnAnchors(series, factors);
  const scatter = (sd: number): number => Math.exp(sd * random.normal());
  const guess = ({ family, index }: Slot): number =>
    ({
      loadings: () => slopes[index % factors][Math.floor(index / factors)] * scatter(0.3),
      noise: () => 0.6 * Math.sqrt(meanProduct(series[index], series[index])) * scatter(0.3),
      mu: () => Math.log(0.6 * variances[index % factors] * scatter(0.5)),
      phi: () => 0.5 + 0.45 * random.uniform(),
      sigma: () => 0.35 * scatter(0.4),
      premium: () => 0,
      stay: () => 0.5 + 0.45 * random.uniform(),
    })[family]();
  const parameters = panicParameters(
    shape,
    slotsOf(options, sample.names),
    (slot) => fixed[slot.name] ?? guess(slot),
  );
  for (const { family, index, support } of unknowns) {
    if (!contains(support, parameters[family][index]))
      parameters[family][index] = constrain(support, random.normal());
  }
  return {
    parameters,
    logVariances: Array.from(parameters.mu, (mu) => new Float64Array(series[0].length).fill(mu)),
  };
}
