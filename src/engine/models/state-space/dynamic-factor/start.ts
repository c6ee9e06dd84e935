// A start from the factor analysis that ignores time. It has the same local maxima, and is cheap to search from many sides.
import { determinant, inverse, Matrix, QrDecomposition } from 'ml-matrix';
import { principalComponents, type Components } from '../../../numerics/principal-components.ts';
import { factorIndices, loadingName } from '../../shared/factors/names.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Options, Sample } from '../../types.ts';
import { centreAndSpread } from '../data-scale.ts';
import { persistence, startingPersistence } from '../factors.ts';
import { meanName, noiseName } from './parameters.ts';

/** Shares of a series' variance, which keep the start off the boundaries. */
const MIN_OWN_SHARE = 0.01;
const MIN_ANCHOR_SHARE = 0.0025;
const MIN_EIGENVALUE = 1e-6;
/** How many principal components the last factor starts from, in turn. */
const SIDES = 5;
const EM_STEPS = 150;

interface Analysis {
  loadings: Matrix;
  ownShares: number[];
  /** The factors' regression on the series. */
  scoreWeights: Matrix;
  deviance: number;
}

/** EM on the correlations (Rubin and Thayer 1982), from these principal components. */
function analyse({ correlations, eigenvalues, vectors }: Components, components: number[]): Analysis {
  const moments = new Matrix(correlations);
  const columns = components.map((k) =>
    vectors[k].map((entry) => entry * Math.sqrt(Math.max(eigenvalues[k], MIN_EIGENVALUE))),
  );
  let loadings = new Matrix(columns).transpose();
  let ownShares = correlations.map(() => 0.5);
  for (let step = 0; ; step++) {
    const weighted = loadings.transpose().divRowVector(ownShares);
    const precision = weighted.mmul(loadings).add(Matrix.eye(components.length));
    const uncertainty = inverse(precision);
    const scoreWeights = uncertainty.mmul(weighted);
    const shared = scoreWeights.mmul(moments).transpose();
    if (step === EM_STEPS) {
      const own = ownShares.reduce((sum, share) => sum + Math.log(share) + 1 / share, 0);
      const deviance = own + Math.log(determinant(precision)) - weighted.mmul(shared).trace();
      return { loadings, ownShares, scoreWeights, deviance };
    }
    loadings = shared.mmul(inverse(scoreWeights.mmul(shared).add(uncertainty)));
    const explained = Matrix.mul(loadings, shared).sum('row');
    ownShares = explained.map((share) => Math.max(1 - share, MIN_OWN_SHARE));
  }
}

/** The rotation after which no series loads on a factor after its own, and each anchor's loading is positive. */
function triangularRotation({ loadings }: Analysis): Matrix {
  const last = loadings.columns - 1;
  const { orthogonalMatrix, upperTriangularMatrix } = new QrDecomposition(
    loadings.subMatrix(0, last, 0, last).transpose(),
  );
  return orthogonalMatrix.mulRowVector(upperTriangularMatrix.diag().map((entry) => Math.sign(entry) || 1));
}

export function startOf(options: Options, { names, values }: Sample): Values {
  const factors = factorIndices(options);
  const centres = values.map((series) => centreAndSpread(series).centre);
  const components = principalComponents(
    values.map((series, i) => series.map((value) => value - centres[i])),
  );
  const { deviations, standardised } = components;
  const last = factors.length - 1;
  const [best] = [...names.keys()]
    .slice(last, last + SIDES)
    .map((component) => analyse(components, factors.with(last, component)))
    .sort((a, b) => a.deviance - b.deviance);
  const rotation = triangularRotation(best);
  const loadings = best.loadings.mmul(rotation);
  const scoreWeights = rotation.transpose().mmul(best.scoreWeights);

  const start: Values = {};
  for (const k of factors) {
    const weights = scoreWeights.getRow(k);
    const scores = values[0].map((_, t) =>
      weights.reduce((sum, weight, i) => sum + weight * standardised[i][t], 0),
    );
    const phi = startingPersistence(scores);
    start[persistence(k).name] = phi;
    for (let i = k; i < names.length; i++) {
      const loading = Math.max(loadings.get(i, k), i === k ? Math.sqrt(MIN_ANCHOR_SHARE) : -Infinity);
      start[loadingName(names[i], k)] = deviations[i] * loading * Math.sqrt(1 - phi * phi);
    }
  }
  names.forEach((name, i) => {
    start[meanName(name)] = centres[i];
    start[noiseName(name)] = deviations[i] * Math.sqrt(best.ownShares[i]);
  });
  return start;
}
