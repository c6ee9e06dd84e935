// Sandwich standard errors. Each estimate's error is nearly a sum over periods, its influence, and the projections of
// that on slow cosines give its variance whatever the law of the noise.
import { constrain, logJacobian, unconstrain } from '../../numerics/interval.ts';
import { cosineProjections, tCriticalValue, usualFrequencies } from '../../numerics/long-run-covariance.ts';
import { dot, square } from '../../numerics/matrices.ts';
import { mean } from '../../numerics/statistics.ts';
import type { ParameterSummary } from '../../result.ts';
import { addScaled, factorsOf, inverseFromFactor } from '../../numerics/matrix-blocks.ts';
import { kalmanFilter, type Filtered } from '../../filters/state-space/kalman.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { pairsOf } from '../shared/returns/pairs.ts';
import type { ParameterDefinition } from '../types.ts';
import { dilutionOf, type Standardised } from './correlations.ts';
import { linearForm, logVariancesAt, type Evidence } from './linear-form.ts';
import { definitionsOf, dynamicsOf, pairNames, type Shape } from './parameters.ts';

export interface Fitted extends Standardised {
  shape: Shape;
  values: Values;
  fixed: Values;
  evidence: Evidence;
}

/** What a small change in one parameter does. */
interface Sensitivity {
  /** Each period's term of the score. */
  score: Float64Array;
  /** The products of two of these are the information: changes in the forecast errors and in their variances. */
  information: Float64Array;
  /** The derivative of each pair's dilution in the last period. */
  dilution: number[];
}

const STEP = 1e-7;
/** The filter's derivatives change slowly, so after its first periods every so many stand for the rest. */
const THINNING = { from: 200, every: 6 };
/** Keeps a parameter of which the data say nothing from spoiling the others' errors. */
const RIDGE = 1e-9;
/** A bounded parameter with a larger standard error on its unconstrained scale is at its bound or not identified. */
const MAX_ERROR = 2.2;

function sensitivities({ shape, values, evidence }: Fitted, free: string[]): Sensitivity[] {
  const size = shape.names.length;
  const periods = evidence.observations.length / size;
  const filterAt = (at: Values): Filtered & { dilution: number[] } => {
    const dynamics = dynamicsOf(shape, at);
    const filter = kalmanFilter(linearForm(dynamics, evidence));
    const { covariance } = logVariancesAt(dynamics, filter.predicted, periods - 1);
    return {
      ...filter,
      dilution: pairsOf(shape.names.length).map(([i, j]) => dilutionOf(covariance, size, i, j)),
    };
  };
  // Golden-ratio steps, so that the chosen periods keep time with no weekly gap.
  const weights = new Float64Array(periods).map((_, t) =>
    t < THINNING.from ? 1 : (t * 0.6180339887) % 1 < 1 / THINNING.every ? Math.sqrt(THINNING.every) : 0,
  );
  const kept = weights.filter((weight) => weight > 0).length;
  const { errors, errorVariances, dilution } = filterAt(values);
  return free.map((name) => {
    const step = values[name] > 0.5 ? -STEP : STEP;
    const moved = filterAt({ ...values, [name]: values[name] + step });
    const [score, information] = [periods, 2 * size * kept].map((length) => new Float64Array(length));
    for (let cell = 0, next = 0; cell < errors.length; cell++) {
      if (Number.isNaN(errors[cell])) continue;
      const t = Math.floor(cell / size);
      const deviation = Math.sqrt(errorVariances[cell]);
      const error = errors[cell] / deviation;
      const byError = (moved.errors[cell] - errors[cell]) / (step * deviation);
      const byVariance = (moved.errorVariances[cell] / errorVariances[cell] - 1) / step;
      score[t] += 0.5 * byVariance * (error * error - 1) - error * byError;
      if (weights[t] === 0) continue;
      information[next++] = weights[t] * byError;
      information[next++] = weights[t] * byVariance * Math.SQRT1_2;
    }
    return {
      score,
      information,
      dilution: moved.dilution.map((value, pair) => (value - dilution[pair]) / step),
    };
  });
}

/** Each dynamic parameter's influence on the cosines, and its variance by the information alone. */
function dynamicInfluences(
  all: Sensitivity[],
  frequencies: number,
): { influence: Float64Array; variance: number }[] {
  const count = all.length;
  if (count === 0) return [];
  const product = (a: number, b: number): number => dot(all[a].information, all[b].information);
  const scales = all.map((_, a) => Math.sqrt(product(a, a)) || 1);
  const information = square(count, (a, b) =>
    a > b ? product(a, b) / (scales[a] * scales[b]) : (1 + RIDGE) * Number(a === b),
  );
  const inverse = inverseFromFactor(factorsOf(information, count), count);
  const projections = cosineProjections(
    all.map(({ score }) => score),
    frequencies,
  );
  return all.map((_, a) => {
    const influence = new Float64Array(frequencies);
    projections.forEach((projection, b) =>
      addScaled(influence, inverse[a * count + b] / (scales[a] * scales[b]), projection, 0),
    );
    return { influence, variance: inverse[a * count + a] / scales[a] ** 2 };
  });
}

/** The influence of two series' sample correlation on the cosines, over the periods that they share. */
function correlationInfluence(first: Float64Array, second: Float64Array, frequencies: number): Float64Array {
  const [x, y] = [first, second].map((values) =>
    values.map((value, t) => (Number.isNaN(first[t] + second[t]) ? 0 : value)),
  );
  const [xx, xy, yy] = [dot(x, x), dot(x, y), dot(y, y)];
  const correlation = xy / Math.sqrt(xx * yy);
  const terms = x.map(
    (value, t) =>
      (value * y[t]) / Math.sqrt(xx * yy) - (correlation / 2) * (value ** 2 / xx + y[t] ** 2 / yy),
  );
  return cosineProjections([terms], frequencies)[0];
}

function withInterval(
  parameter: ParameterDefinition,
  estimate: number,
  sd: number,
  criticalValue: number,
): ParameterSummary {
  const summary = { name: parameter.name, estimate };
  if (!(sd > 0 && sd < Infinity)) return summary;
  // Shocks may well be perfectly correlated, so their intervals are cut at the bounds and not bent away from them.
  if (parameter.name.startsWith('shock[')) {
    const [lower, upper] = [
      Math.max(estimate - criticalValue * sd, -1),
      Math.min(estimate + criticalValue * sd, 1),
    ];
    return sd < 1 ? { ...summary, sd, lower, upper } : summary;
  }
  const free = unconstrain(parameter, estimate);
  const error = sd / Math.exp(logJacobian(parameter, free));
  if (parameter.lower !== undefined && !(error < MAX_ERROR)) return summary;
  const [lower, upper] = [-1, 1].map((side) => constrain(parameter, free + side * criticalValue * error));
  return { ...summary, sd, lower, upper };
}

export function summarise(fitted: Fitted): ParameterSummary[] {
  const { shape, values, fixed, scores } = fitted;
  const periods = scores[0].length;
  const frequencies = usualFrequencies(periods);
  const definitions = definitionsOf(shape);
  const correlations = pairNames('corr', shape.names);
  const free = definitions
    .map(({ name }) => name)
    .filter((name) => !(name in fixed) && !correlations.includes(name));
  const effects = sensitivities(fitted, free);
  const ofDynamics = dynamicInfluences(effects, frequencies);
  const influences = new Map(free.map((name, a) => [name, ofDynamics[a].influence]));
  pairsOf(shape.names.length).forEach(([i, j], pair) => {
    const name = correlations[pair];
    const growth = Math.exp(fitted.dilution[i * scores.length + j]);
    const total = correlationInfluence(scores[i], scores[j], frequencies).map((term) => term * growth);
    // The dilution that was undone is an estimate too.
    effects.forEach(({ dilution }, a) =>
      addScaled(total, values[name] * dilution[pair], ofDynamics[a].influence, 0),
    );
    influences.set(name, total);
  });
  const criticalValue = tCriticalValue(0.05, frequencies);
  return definitions.map((parameter) => {
    const { name } = parameter;
    if (name in fixed) return { name, estimate: fixed[name], fixed: true };
    const squares = influences.get(name)?.map((term) => term * term) ?? [];
    // A random walk's start rests on its first few periods, too few for the sandwich.
    const isStart = shape.isWalk && name.startsWith('mu[');
    const variance = isStart ? ofDynamics[free.indexOf(name)].variance : periods * mean(squares);
    return withInterval(parameter, values[name], Math.sqrt(variance), criticalValue);
  });
}
