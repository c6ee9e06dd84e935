// BFGS for an objective that knows its own gradient.
import { dot } from '../../state-space/blocks.ts';

export type Smooth = (point: Float64Array) => { value: number; gradient(): Float64Array };

/** In units of log-likelihood. A gain of g moves no estimate by more than sqrt(2 g) standard errors. */
const NEGLIGIBLE_GAIN = 1e-4;
const LONGEST_MOVE = 1;
const MOST_ITERATIONS = 1000;
const MOST_HALVINGS = 25;

/** It keeps its point and what it has learnt of the curvature, so that a similar objective takes few steps. */
export class Ascent {
  point: Float64Array;
  private readonly inverse: Float64Array;

  /** `widths` are first guesses at the standard errors. */
  constructor(start: Float64Array, widths: number[]) {
    this.point = start;
    this.inverse = new Float64Array(start.length ** 2);
    widths.forEach((width, i) => (this.inverse[i * (start.length + 1)] = width * width));
  }

  /** Returns whether it reached a maximum. */
  climb(objective: Smooth, negligible = NEGLIGIBLE_GAIN): boolean {
    let best = objective(this.point);
    let slope = best.gradient();
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const direction = this.inverseTimes(slope);
      const promise = dot(direction, 0, slope, 0, slope.length);
      if (!(promise > negligible)) return Number.isFinite(promise + best.value);
      let length = Math.min(1, LONGEST_MOVE / Math.max(...direction.map(Math.abs)));
      for (let halving = 0; ; halving++, length /= 2) {
        if (halving === MOST_HALVINGS) return promise < 100 * negligible;
        const point = this.point.map((x, i) => x + length * direction[i]);
        const trial = objective(point);
        if (!(trial.value > best.value + 1e-4 * length * promise)) continue;
        [this.point, best] = [point, trial];
        break;
      }
      const next = best.gradient();
      this.learn(
        direction.map((move) => move * length),
        slope.map((before, i) => before - next[i]),
      );
      slope = next;
    }
    return false;
  }

  private inverseTimes(vector: Float64Array): Float64Array {
    return vector.map((_, i) => dot(this.inverse, i * vector.length, vector, 0, vector.length));
  }

  private learn(step: Float64Array, change: Float64Array): void {
    const size = step.length;
    const along = dot(step, 0, change, 0, size);
    if (!(along > 0)) return;
    const image = this.inverseTimes(change);
    const weight = (1 + dot(change, 0, image, 0, size) / along) / along;
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        this.inverse[i * size + j] +=
          weight * step[i] * step[j] - (image[i] * step[j] + step[i] * image[j]) / along;
  }
}
