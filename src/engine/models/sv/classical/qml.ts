// Quasi-maximum likelihood (Harvey, Ruiz and Shephard 1994; Platanioti, McCoy and Stephens 2005, section 2.2).
import { kalmanFilter, kalmanLogLikelihood } from '../../../filters/state-space/kalman.ts';
import type { StateMoments, StateSpace } from '../../../filters/state-space/model.ts';
import { kalmanSmoother } from '../../../filters/state-space/smoother.ts';
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { USUAL_OFFSET } from '../../../numerics/fuller.ts';
import { cosineProjections, meanProducts, usualFrequencies } from '../../../numerics/long-run-covariance.ts';
import { curvatureAt, type Maximum } from '../../../numerics/maximise.ts';
import { normalQuantile } from '../../../numerics/special.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { FitResult, ResultTable, TimeSeries } from '../../../result.ts';
import { judge } from '../../shared/estimation/judge.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import type { Problem } from '../../types.ts';
import { withCrossCheck } from './cross-check.ts';
import { classicalMethod } from './exact.ts';
import { randomWalkForm, stationaryForm, type LinearForm } from './linear-form.ts';
import { Search, usualStarts } from './search.ts';
import { commonDoubts, NO_OPTIMUM } from './verdict.ts';

/** The step of the scores' finite differences, as a share of the maximum's width. */
const SCORE_STEP = 0.01;
/** The largest stationary sd of the log-variance that the grid filter can always start from. */
const MAX_STATIONARY_SD = 25;
const WALK_NOTES: ResultTable = {
  name: 'random-walk',
  title: 'Fitted as a random walk',
  columns: ['parameter', 'reading'],
  rows: [
    ['mu', 'The average log-variance. A random walk has no long-run mean, half-life or stationary sd.'],
    ['phi', 'Exactly 1 in the fit. Filtering and forecasts need it just below, as shown.'],
  ],
};

/** The phi that stands in for 1 in the grid filter, which needs a stationary model. */
const nearlyOne = (sigma: number): number =>
  [0.99999, 0.9999, 0.999].find((phi) => sigma < MAX_STATIONARY_SD * Math.sqrt(1 - phi * phi)) ?? 0.99;

/** Each period's term of the quasi-likelihood, without its constant. */
function contributions(model: StateSpace): Float64Array {
  const { errors, errorVariances } = kalmanFilter(model);
  return errors.map((error, t) =>
    Number.isNaN(error) ? 0 : -0.5 * (Math.log(errorVariances[t]) + error ** 2 / errorVariances[t]),
  );
}

/** The errors of a linear filter are uncorrelated but not independent, so the scores need a long-run covariance. */
function scoreCovariance(
  search: Search,
  form: LinearForm,
  { point, widths }: Maximum,
  frequencies: number,
): number[][] {
  const scores = Array.from(point, (value, i) => {
    const step = SCORE_STEP * widths[i];
    const [ahead, behind] = [1, -1].map((side) =>
      contributions(form(search.valuesAt(point.with(i, value + side * step)))),
    );
    return ahead.map((term, t) => (term - behind[t]) / (2 * step));
  });
  return meanProducts(cosineProjections(scores, frequencies)).map((row) =>
    row.map((value) => value * scores[0].length),
  );
}

/** Takes the smoother's best linear estimate and its mean squared error as those of a normal log-variance. */
function volatilitySeries(
  { mean: state, covariance }: StateMoments,
  mu: number,
  subject: string,
): TimeSeries {
  const at = (z: number): Float64Array =>
    state.map((value, t) => Math.exp((mu + value + z * Math.sqrt(covariance[t])) / 2));
  return {
    quantity: 'volatility',
    subject,
    timing: 'smoothed',
    mean: state.map((value, t) => Math.exp((mu + value) / 2 + covariance[t] / 8)),
    lower: at(normalQuantile(0.05)),
    upper: at(normalQuantile(0.95)),
  };
}

function check({ sample, options, settings, fixed }: Problem): void {
  const idle = ['mu', 'phi'].filter((name) => name in fixed);
  if (settings.randomWalk && idle.length > 0)
    throw new InputError(
      `A random walk has phi = 1 and no long-run mean. Drop ${mention('randomWalk')}, or do not fix ${idle.join(' and ')}.`,
    );
  if (settings.inlierOffset === 0 && demeaned(sample.values[0], options).some((value) => value * value === 0))
    throw new InputError(
      `A return of zero has no logarithm. Leave out ${mention('inlierOffset')}, or make it positive.`,
    );
}

export function estimateByQml({ sample, options, settings, fixed }: Problem): FitResult {
  const returns = demeaned(sample.values[0], options);
  const isWalk = Boolean(settings.randomWalk);
  const starts = usualStarts(returns);
  const form = (isWalk ? randomWalkForm : stationaryForm)(returns, Number(settings.inlierOffset));
  const search = new Search(isWalk ? { ...fixed, mu: starts[0].mu, phi: 1 } : fixed);
  const objective = search.objective((values) => kalmanLogLikelihood(form(values)));
  const maximum = search.maximise(objective, isWalk ? starts.slice(0, 1) : starts);
  const { point, converged } = maximum;
  const values = search.valuesAt(point);
  const degrees = usualFrequencies(returns.length);
  const parameters = search.summarise(
    point,
    converged && point.length > 0
      ? {
          information: curvatureAt(objective, maximum),
          scoreCovariance: scoreCovariance(search, form, maximum, degrees),
          degrees,
        }
      : undefined,
  );
  const smoothed = kalmanSmoother(kalmanFilter(form(values)));
  if (isWalk) {
    parameters[0] = { name: 'mu', estimate: values.mu + mean(smoothed.mean) };
    parameters[1].estimate = nearlyOne(values.sigma);
  }
  return {
    parameters,
    series: [volatilitySeries(smoothed, values.mu, sample.names[0])],
    tables: isWalk ? [WALK_NOTES] : [],
    ...judge(
      converged ? commonDoubts(returns, parameters, isWalk ? ['mu'] : []) : [NO_OPTIMUM],
      'The quasi-likelihood of the log squared returns has a clear maximum. It is not the likelihood, so comparisons do not rank this fit.',
    ),
  };
}

export const qml = classicalMethod({
  name: 'qml',
  label: 'Quasi-likelihood (QML)',
  summary:
    'A Kalman filter on log squared returns, with robust standard errors. A cross-check: less precise than the likelihood.',
  settings: [
    {
      name: 'inlierOffset',
      label: 'Inlier offset',
      help: 'Fuller’s correction for returns near zero, as a share of the variance. With 0 the plain logarithm is used.',
      type: 'number',
      min: 0,
      max: 0.1,
      default: USUAL_OFFSET,
    },
    {
      name: 'randomWalk',
      label: 'Random walk',
      help: 'Lets the log-variance wander with no long-run mean, so that only sigma is estimated.',
      type: 'flag',
    },
  ],
  check,
  estimate(problem) {
    const result = estimateByQml(problem);
    return problem.settings.randomWalk ? result : withCrossCheck(problem, result);
  },
});
