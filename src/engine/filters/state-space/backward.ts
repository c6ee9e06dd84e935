// What later data say about the state, carried from the last period to the first. With the state's law N(a, P) given
// earlier data, its law given all data is N(a + P slope, P - P curvature P). These are the r and U of de Jong and
// Shephard (1995). Neither needs an inverse, so singular covariances do no harm.
import {
  addScaled,
  copy,
  dotAt,
  sandwichInPlace,
  transpose,
  transposedProduct,
} from '../../numerics/matrix-blocks.ts';
import type { Filtered } from './kalman.ts';

export class Slope {
  readonly value: Float64Array;
  private readonly work: Float64Array;
  private readonly filter: Filtered;

  constructor(filter: Filtered) {
    this.filter = filter;
    this.value = new Float64Array(filter.model.states);
    this.work = new Float64Array(filter.model.states);
  }

  /** From the start of period t + 1 to the end of period t. */
  crossTransition(t: number): void {
    const { transition, strides, states } = this.filter.model;
    transposedProduct(this.work, transition, t * strides.transition, this.value);
    copy(this.value, 0, this.work, 0, states);
  }

  /** From the end of period t to its start, given these forecast errors. */
  crossObservations(t: number, errors: Float64Array): void {
    const { model, gains, errorVariances } = this.filter;
    const { states, series, loadings, strides } = model;
    for (let i = series - 1, value = t * series + i; i >= 0; i--, value--) {
      if (Number.isNaN(errors[value])) continue;
      const news =
        errors[value] / errorVariances[value] - dotAt(gains, value * states, this.value, 0, states);
      addScaled(this.value, news, loadings, t * strides.loadings + i * states);
    }
  }
}

export class Curvature {
  readonly value: Float64Array;
  private readonly work: Float64Array;
  private readonly transposed: Float64Array;
  private readonly filter: Filtered;

  constructor(filter: Filtered) {
    const size = filter.model.states ** 2;
    this.filter = filter;
    this.value = new Float64Array(size);
    this.work = new Float64Array(size);
    this.transposed = new Float64Array(size);
  }

  crossTransition(t: number): void {
    const { transition, strides, states } = this.filter.model;
    transpose(this.transposed, transition, t * strides.transition, states);
    sandwichInPlace(this.value, this.transposed, 0, this.work, states);
  }

  /** U becomes z z' / F + L' U L with L = I - gain z', for each value's loadings z and error variance F. */
  crossObservations(t: number): void {
    const { model, gains, errorVariances } = this.filter;
    const { states, series, loadings, strides } = model;
    const { value: curvature, work } = this;
    for (let i = series - 1, value = t * series + i; i >= 0; i--, value--) {
      if (Number.isNaN(errorVariances[value])) continue;
      const row = t * strides.loadings + i * states;
      for (let j = 0; j < states; j++) work[j] = dotAt(curvature, j * states, gains, value * states, states);
      const weight = 1 / errorVariances[value] + dotAt(work, 0, gains, value * states, states);
      for (let j = 0; j < states; j++) {
        const own = weight * loadings[row + j] - work[j];
        for (let k = 0; k <= j; k++)
          curvature[k * states + j] = curvature[j * states + k] +=
            own * loadings[row + k] - loadings[row + j] * work[k];
      }
    }
  }
}
