// The two-step generalised method of moments (Platanioti, McCoy and Stephens 2005, section 2.1).
import { Matrix } from 'ml-matrix';
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { cosineProjections, meanProducts, usualFrequencies } from '../../../numerics/long-run-covariance.ts';
import type { Maximum } from '../../../numerics/maximise.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import type { FitResult, ResultTable, Verdict } from '../../../result.ts';
import { judge } from '../../shared/estimation/judge.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { Options, Problem } from '../../types.ts';
import { withCrossCheck } from './cross-check.ts';
import { classicalMethod, withExactVolatility } from './exact.ts';
import { forPersistence, jTestP, SPARE_FREQUENCIES, TOO_REGULAR, weightsFrom } from './moment-weights.ts';
import { expectedMoments, sampleMoments, usualBands, type Band, type SampleMoments } from './moments.ts';
import { Search, usualStarts } from './search.ts';
import { commonDoubts, countObserved, NO_OPTIMUM, SIGNIFICANCE } from './verdict.ts';

/** The weights take each moment's variance to be larger by a share: this over the number of frequencies. */
const SHRINKAGE = 20;
const RETURNS_PER_LAG = 5;
const DERIVATIVE_STEP = 1e-5;
/** The sizes of returns must have at least this variance, relative to their squared mean. */
const MIN_VARIANCE = 1e-6;

function bandsOf({ lags }: Options, count: number): Band[] {
  if (lags === undefined) return usualBands(count);
  if (Number(lags) * RETURNS_PER_LAG <= count)
    return Array.from({ length: Number(lags) }, (_, i) => [i + 1, i + 1]);
  throw new InputError(
    `${count} returns are too few for ${mention('lags')} ${lags}. Use at most ${Math.floor(count / RETURNS_PER_LAG)}, or leave the option out.`,
  );
}

function momentsOf({ sample, options, settings, fixed }: Problem): SampleMoments {
  const returns = demeaned(sample.values[0], options);
  const moments = sampleMoments(
    returns,
    Number(settings.momentPower),
    bandsOf(settings, countObserved(returns)),
  );
  if (moments.values[1] < MIN_VARIANCE) throw new InputError(TOO_REGULAR);
  if (moments.values.length >= new Search(fixed).free.length) return moments;
  throw new InputError(
    `Too few returns lie near each other for their moments to show persistence. Use ${mention('method')} qml.`,
  );
}

/** Maximises minus half the weighted squared gaps. With the efficient weights that is minus half of Hansen's J. */
function matchMoments(search: Search, moments: SampleMoments, weights: Matrix, starts: Values[]): Maximum {
  const rows = weights.to2DArray();
  const criterion = (values: Values): number => {
    const gaps = expectedMoments(moments, values).map((value, i) => moments.values[i] - value);
    return -0.5 * sumOf(rows.map((row, i) => gaps[i] * sumOf(row.map((weight, j) => weight * gaps[j]))));
  };
  return search.maximise(search.objective(criterion), starts);
}

/** The derivatives of the model's moments, with a row for each free parameter. */
function slopes(search: Search, moments: SampleMoments, point: Float64Array): Matrix {
  return new Matrix(
    Array.from(point, (value, i) => {
      const [ahead, behind] = [1, -1].map((side) =>
        expectedMoments(moments, search.valuesAt(point.with(i, value + side * DERIVATIVE_STEP))),
      );
      return ahead.map((moment, j) => (moment - behind[j]) / (2 * DERIVATIVE_STEP));
    }),
  );
}

function momentTable(moments: SampleMoments, values: Values, covariance: number[][]): ResultTable {
  const fitted = expectedMoments(moments, values);
  const labels = moments.autocovariances.map(({ band: [first, last] }) => {
    if (last === 0) return 'Variance / mean²';
    return `Autocovariance / mean², ${first === last ? `lag ${last}` : `lags ${first} to ${last}`}`;
  });
  return {
    name: 'moments',
    title: `Moments of |return|^${moments.power}`,
    columns: ['moment', 'sample', 'model', 'standard error'],
    rows: ['Log of the mean', ...labels].map((label, i) => [
      label,
      moments.values[i],
      fitted[i],
      Math.sqrt(covariance[i][i]),
    ]),
  };
}

export function estimateByGmm(problem: Problem): FitResult {
  const returns = demeaned(problem.sample.values[0], problem.options);
  const search = new Search(problem.fixed);
  const moments = momentsOf(problem);
  const starts = usualStarts(returns);
  const covarianceOf = (projections: Float64Array[]): number[][] =>
    meanProducts(projections).map((row) => row.map((value) => value / returns.length));
  const all = cosineProjections(
    moments.influences,
    Math.max(usualFrequencies(returns.length), moments.values.length + SPARE_FREQUENCIES),
  );
  const ownWeights = Matrix.diag(covarianceOf(all).map((row, i) => 1 / row[i]));
  const first = search.valuesAt(matchMoments(search, moments, ownWeights, starts).point);

  const projections = forPersistence(all, moments, first);
  const frequencies = projections[0].length;
  const covariance = covarianceOf(projections);
  // The moments are highly correlated, and weights that trusted noisy correlations would often miss them all.
  const weights = weightsFrom(covariance, search, SHRINKAGE / frequencies);
  const { point, converged } = matchMoments(search, moments, weights, [first, ...starts]);
  const values = search.valuesAt(point);
  const efficient = matchMoments(search, moments, weightsFrom(covariance, search, 0), [values, starts[0]]);
  const statistic = Math.max(-2 * efficient.value, 0);
  const restrictions = moments.values.length - point.length;
  const pValue = jTestP(statistic, restrictions, frequencies);

  // The sandwich takes the weights as known. Estimating them costs a degree of freedom for each restriction.
  const degrees = frequencies - restrictions;
  const slope = slopes(search, moments, point);
  const weighted = slope.mmul(weights);
  const uncertainty = {
    information: weighted.mmul(slope.transpose()).to2DArray(),
    scoreCovariance: weighted
      .mmul(Matrix.mul(covariance, frequencies / degrees))
      .mmul(weighted.transpose())
      .to2DArray(),
    degrees,
  };
  const parameters = search.summarise(point, converged ? uncertainty : undefined);
  const rejection: Verdict = {
    level: 'caution',
    headline: 'The moments reject the model',
    detail:
      `The J test has p ${Number(pValue) < 0.001 ? '< 0.001' : `= ${pValue?.toFixed(3)}`}: no values match all the moments, so the estimates depend on which are used. ` +
      'The usual causes are heavy tails, zero returns, and volatility that moves on two time scales.',
  };
  const doubts = [
    ...commonDoubts(returns, parameters),
    ...(pValue !== null && pValue < SIGNIFICANCE ? [rejection] : []),
  ];
  const tested =
    pValue === null
      ? 'none is left over to test the model'
      : `the J test does not reject the model (p = ${pValue.toFixed(2)})`;
  return {
    parameters,
    series: [],
    tables: [
      momentTable(moments, values, covariance),
      {
        name: 'j-test',
        title: 'J test that the model matches all the moments',
        columns: ['J', 'restrictions', 'HAC frequencies', 'p-value'],
        rows: [[statistic, restrictions, frequencies, pValue]],
      },
    ],
    ...judge(
      converged ? doubts : [NO_OPTIMUM],
      `The estimates match ${moments.values.length} moments as nearly as they can, and ${tested}.`,
    ),
  };
}

export const gmm = classicalMethod({
  name: 'gmm',
  label: 'Method of moments (GMM)',
  summary:
    'Matches moments of the sizes of returns, and tests the fit. A cross-check: less precise than the likelihood.',
  settings: [
    {
      name: 'momentPower',
      label: 'Moment power',
      help: 'The moments are those of |return| to this power. The textbook choice is 2, which a single crash can dominate.',
      type: 'number',
      min: 0.25,
      max: 2,
      default: 0.5,
    },
    {
      name: 'lags',
      label: 'Lags',
      help: 'Matches the autocovariance at each lag up to this one. Left out, five widening bands of lags reach to 81.',
      type: 'integer',
      min: 1,
      max: 50,
    },
  ],
  check: (problem) => void momentsOf(problem),
  estimate: (problem) => withCrossCheck(problem, withExactVolatility(problem, estimateByGmm(problem))),
});
