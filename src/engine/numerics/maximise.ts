import { Bfgs, type Limits } from './bfgs.ts';

export type Objective = (point: Float64Array) => number;

export interface Maximum {
  point: Float64Array;
  value: number;
  /** Along each coordinate, a distance over which the objective falls by about one half. */
  widths: Float64Array;
  converged: boolean;
}

// Steps are in widths and gains in units of log-likelihood, so none of these depends on the data's unit.
const GRADIENT_STEP = 0.005;
const HESSIAN_STEP = 0.03;
const NEGLIGIBLE_GAIN = 1e-6;
const MAX_WIDTH = 2;
const MAX_RESTARTS = 8;
const LIMITS: Limits = {
  negligibleGain: NEGLIGIBLE_GAIN,
  forgivenGain: 1000 * NEGLIGIBLE_GAIN,
  maxMove: 2,
  maxIterations: 100,
};

const shifted = (point: Float64Array, index: number, by: number): Float64Array =>
  point.with(index, point[index] + by);

export function measureWidths(objective: Objective, point: Float64Array, value: number): Float64Array {
  return point.map((_, i) => {
    let step = 0.02;
    for (let attempt = 0; attempt < 20; attempt++) {
      const bend = Math.abs(
        2 * value - objective(shifted(point, i, step)) - objective(shifted(point, i, -step)),
      );
      if (bend < 4) return Math.min(step / Math.sqrt(bend), MAX_WIDTH);
      step /= 10;
    }
    return step;
  });
}

/** Central differences, or one-sided ones where the objective is undefined on the other side. */
function gradient(
  objective: Objective,
  point: Float64Array,
  value: number,
  widths: Float64Array,
): Float64Array {
  return point.map((_, i) => {
    const step = GRADIENT_STEP * widths[i];
    const [ahead, behind] = [step, -step].map((by) => objective(shifted(point, i, by)));
    if (Number.isFinite(ahead - behind)) return (ahead - behind) / (2 * step);
    if (Number.isFinite(ahead)) return Math.max(ahead - value, 0) / step;
    return Number.isFinite(behind) ? Math.min(value - behind, 0) / step : 0;
  });
}

/** One ascent, with gradients by differences over the widths at its start. */
function climb(objective: Objective, start: Float64Array, startValue: number): Maximum {
  const widths = measureWidths(objective, start, startValue);
  const bfgs = new Bfgs(start, widths);
  const reached = bfgs.climb((point) => {
    const value = point === start ? startValue : objective(point);
    return { value, gradient: () => gradient(objective, point, value, widths) };
  }, LIMITS);
  return { point: bfgs.point, widths, ...reached };
}

/** Maximises a log-likelihood from a point where it is finite. It restarts until a fresh run gains nothing. */
export function maximise(objective: Objective, start: Float64Array, maxRestarts = MAX_RESTARTS): Maximum {
  let best = climb(objective, start, objective(start));
  for (let restart = 0; restart < maxRestarts; restart++) {
    const next = climb(objective, best.point, best.value);
    if (next.value - best.value < 100 * NEGLIGIBLE_GAIN) return next;
    best = next;
  }
  return { ...best, converged: false };
}

/** Minus the Hessian at a maximum, by central differences over `step` widths, as rows. */
export function curvatureAt(
  objective: Objective,
  { point, value, widths }: Maximum,
  step = HESSIAN_STEP,
): number[][] {
  const steps = widths.map((width) => step * width);
  const bend = (...indices: number[]): number => {
    const at = (side: number): number =>
      objective(point.map((x, i) => (indices.includes(i) ? x + side * steps[i] : x)));
    return 2 * value - at(1) - at(-1);
  };
  const own = Array.from(point, (_, i) => bend(i));
  const rows = own.map((_, i) => own.map(() => own[i] / steps[i] ** 2));
  rows.forEach((row, i) => {
    for (let j = 0; j < i; j++)
      row[j] = rows[j][i] = (bend(i, j) - own[i] - own[j]) / (2 * steps[i] * steps[j]);
  });
  return rows;
}
