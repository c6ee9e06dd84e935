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
const WIDEST = 2;
const LONGEST_MOVE = 2;
const MOST_ITERATIONS = 100;
const MOST_RESTARTS = 8;
const MOST_HALVINGS = 25;

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
const shifted = (point: Float64Array, index: number, by: number): Float64Array =>
  point.with(index, point[index] + by);

function measureWidths(objective: Objective, point: Float64Array, value: number): Float64Array {
  return point.map((_, i) => {
    let step = 0.02;
    for (let attempt = 0; attempt < 20; attempt++) {
      const bend = Math.abs(
        2 * value - objective(shifted(point, i, step)) - objective(shifted(point, i, -step)),
      );
      if (bend < 4) return Math.min(step / Math.sqrt(bend), WIDEST);
      step /= 10;
    }
    return step;
  });
}

/** Per width. One-sided where the objective is undefined on the other side. */
function gradient(objective: Objective, { point, value, widths }: Maximum): Float64Array {
  return point.map((_, i) => {
    const [ahead, behind] = [1, -1].map((side) =>
      objective(shifted(point, i, side * GRADIENT_STEP * widths[i])),
    );
    if (Number.isFinite(ahead - behind)) return (ahead - behind) / (2 * GRADIENT_STEP);
    if (Number.isFinite(ahead)) return Math.max(ahead - value, 0) / GRADIENT_STEP;
    return Number.isFinite(behind) ? Math.min(value - behind, 0) / GRADIENT_STEP : 0;
  });
}

/** The BFGS update of the inverse curvature, after a move `step` that lowered the gradient by `change`. */
function learnCurvature(inverse: Float64Array[], step: Float64Array, change: Float64Array): void {
  const along = dot(step, change);
  if (!(along > 0)) return;
  const image = Float64Array.from(inverse, (row) => dot(row, change));
  const weight = (1 + dot(change, image) / along) / along;
  inverse.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) {
      row[j] += weight * step[i] * step[j] - (image[i] * step[j] + step[i] * image[j]) / along;
    }
  });
}

/** One run of BFGS with backtracking, on coordinates scaled by the widths at its start. */
function climb(objective: Objective, point: Float64Array, value: number): Maximum {
  const widths = measureWidths(objective, point, value);
  const inverse = Array.from(point, (_, i) => new Float64Array(point.length).with(i, 1));
  let best: Maximum = { point, value, widths, converged: false };
  let slope = gradient(objective, best);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const direction = Float64Array.from(inverse, (row) => dot(row, slope));
    const promise = dot(direction, slope);
    if (promise < NEGLIGIBLE_GAIN) return { ...best, converged: true };
    let length = Math.min(
      1,
      LONGEST_MOVE / Math.max(...direction.map((move, i) => Math.abs(move * widths[i]))),
    );
    for (let halving = 0; ; halving++, length /= 2) {
      // Nothing is gained in this direction: fine if little was promised.
      if (halving === MOST_HALVINGS) return { ...best, converged: promise < 1000 * NEGLIGIBLE_GAIN };
      const trial = best.point.map((x, i) => x + length * direction[i] * widths[i]);
      const trialValue = objective(trial);
      if (!(trialValue > best.value + 1e-4 * length * promise)) continue;
      best = { ...best, point: trial, value: trialValue };
      break;
    }
    const next = gradient(objective, best);
    learnCurvature(
      inverse,
      direction.map((move) => move * length),
      slope.map((before, i) => before - next[i]),
    );
    slope = next;
  }
  return best;
}

/** Maximises a log-likelihood from a point where it is finite. It restarts until a fresh run gains nothing. */
export function maximise(objective: Objective, start: Float64Array, mostRestarts = MOST_RESTARTS): Maximum {
  let best = climb(objective, start, objective(start));
  for (let restart = 0; restart < mostRestarts; restart++) {
    const next = climb(objective, best.point, best.value);
    if (next.value - best.value < 100 * NEGLIGIBLE_GAIN) return next;
    best = next;
  }
  return { ...best, converged: false };
}

/** Minus the Hessian at a maximum, by central differences, as rows. */
export function curvatureAt(objective: Objective, { point, value, widths }: Maximum): number[][] {
  const steps = widths.map((width) => HESSIAN_STEP * width);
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
