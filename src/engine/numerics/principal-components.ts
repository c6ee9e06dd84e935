import { symmetricEigen } from './eigen.ts';
import { dot } from './matrices.ts';
import { selectQuantile } from './select.ts';
import { present } from './statistics.ts';

export interface Components {
  /** Each series' root mean square. */
  deviations: number[];
  /** The returns in those deviations, and zero where missing. */
  standardised: Float64Array[];
  correlations: number[][];
  /** Largest first, each with its vector. */
  eigenvalues: number[];
  vectors: number[][];
}

/** The median size of the values that are neither zero nor missing. */
export const usualSize = (values: Float64Array): number =>
  selectQuantile(
    values.map(Math.abs).filter((size) => size > 0),
    0.5,
  );

/** The correlation about zero over the periods that both have, and how many those are. */
export function overlapCorrelation(a: Float64Array, b: Float64Array): { correlation: number; count: number } {
  let [ab, aa, bb, count] = [0, 0, 0, 0];
  for (let t = 0; t < a.length; t++) {
    const product = a[t] * b[t];
    if (Number.isNaN(product)) continue;
    ab += product;
    aa += a[t] * a[t];
    bb += b[t] * b[t];
    count++;
  }
  return { correlation: ab / Math.sqrt(aa * bb) || 0, count };
}

/** The principal components of the correlations of demeaned returns. */
export function principalComponents(returns: Float64Array[]): Components {
  const deviations = returns.map((values) => {
    const observed = present(values);
    return Math.sqrt(dot(observed, observed) / observed.length);
  });
  const correlations = returns.map(() => returns.map(() => 1));
  returns.forEach((values, i) => {
    for (let j = 0; j < i; j++)
      correlations[i][j] = correlations[j][i] = overlapCorrelation(values, returns[j]).correlation;
  });
  const { values: eigenvalues, vectors } = symmetricEigen(correlations);
  const order = returns.map((_, k) => k).sort((a, b) => eigenvalues[b] - eigenvalues[a]);
  return {
    deviations,
    standardised: returns.map((values, i) => values.map((value) => value / deviations[i] || 0)),
    correlations,
    eigenvalues: order.map((k) => eigenvalues[k]),
    vectors: order.map((k) => vectors.getColumn(k)),
  };
}
