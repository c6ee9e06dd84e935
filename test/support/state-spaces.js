import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { Random } from '../../src/engine/numerics/random.ts';

const VARYING = ['intercept', 'loadings', 'drift', 'transition', 'errors'];

/** `singular` names what lacks full rank: the shocks, the first state, or the noise. */
function build({ seed, states, series, periods, noise, cross, missing, varying, singular }) {
  const random = Random.from(seed, 'state-space');
  const normals = (rows, columns) =>
    Matrix.zeros(rows, columns).apply(function (i, j) {
      this.set(i, j, random.normal());
    });
  const each = (name, make) => Array.from({ length: varying.includes(name) ? periods : 1 }, make);
  const flat = (matrices) => Float64Array.from(matrices.flatMap((matrix) => matrix.to1DArray()));
  const square = (root) => root.mmul(root.transpose());
  const sources = states + series + 2;
  // The thesis's form: noise G u and shock H u, from the same sources u.
  const roots = each('errors', () => {
    const g =
      noise === 'full'
        ? normals(series, sources)
        : Matrix.eye(series, sources).mulColumnVector(
            Array.from({ length: series }, () => 0.3 + random.uniform()),
          );
    const h = singular === 'shocks' ? normals(states, 1).mmul(normals(1, sources)) : normals(states, sources);
    if (singular === 'noise') g.mulRow(0, 0);
    return { g, h: h.div(2) };
  });
  return {
    states,
    series,
    observations: Float64Array.from({ length: periods * series }, () =>
      random.uniform() < missing ? NaN : 2 * random.normal(),
    ),
    intercept: flat(each('intercept', () => normals(series, 1))),
    loadings: flat(each('loadings', () => normals(series, states))),
    drift: flat(each('drift', () => normals(states, 1))),
    transition: flat(each('transition', () => normals(states, states).div(2))),
    shockCovariance: flat(roots.map(({ h }) => square(h))),
    ...(noise === 'full'
      ? { noiseCovariance: flat(roots.map(({ g }) => square(g))) }
      : { noiseVariances: Float64Array.from(roots.flatMap(({ g }) => square(g).diag())) }),
    ...(cross && { crossCovariance: flat(roots.map(({ g, h }) => h.mmul(g.transpose()))) }),
    initialMean: flat([normals(states, 1)]),
    initialCovariance: flat([square(normals(states, singular === 'start' ? 1 : states + 2))]),
  };
}

/** Small models with any mixture of the core's features. A failure prints the design, and `model` is built from it. */
export const stateSpaces = (...singular) =>
  fc
    .record({
      seed: fc.nat(),
      states: fc.integer({ min: 1, max: 3 }),
      series: fc.integer({ min: 1, max: 3 }),
      periods: fc.integer({ min: 1, max: 6 }),
      noise: fc.constantFrom('independent', 'full'),
      cross: fc.boolean(),
      missing: fc.constantFrom(0, 0.3, 0.7),
      varying: fc.subarray(VARYING),
      singular: fc.constantFrom(...singular),
    })
    .map((design) => Object.defineProperty({ ...design }, 'model', { value: build(design) }));

export function largestGap(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  return Math.max(
    0,
    ...Array.from(actual, (value, i) => Math.abs(value - expected[i]) / (1 + Math.abs(expected[i]))),
  );
}

/** One period's mean and covariance in a list, from the core's moments or from a dense posterior. */
export function periodOf({ mean, covariance }, t, { states }) {
  const [first, last] = [t * states, (t + 1) * states - 1];
  const block =
    covariance instanceof Matrix
      ? covariance.subMatrix(first, last, first, last).to1DArray()
      : covariance.subarray(first * states, (last + 1) * states);
  return [...mean.slice(first, last + 1), ...block];
}

export const localLevel = (values, noiseVariance, shockVariance, initialVariance) => ({
  states: 1,
  series: 1,
  observations: Float64Array.from(values),
  loadings: Float64Array.of(1),
  noiseVariances: Float64Array.of(noiseVariance),
  transition: Float64Array.of(1),
  shockCovariance: Float64Array.of(shockVariance),
  initialMean: Float64Array.of(0),
  initialCovariance: Float64Array.of(initialVariance),
});
