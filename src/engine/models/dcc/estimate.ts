import { InputError } from '../../input-error.ts';
import { meanProduct, periodsOf } from '../../numerics/mean-product.ts';
import { Conditioning, toCorrelation } from '../../numerics/multivariate-normal.ts';
import type { FitResult, Verdict } from '../../result.ts';
import { estimateGarch } from '../garch/model.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
import { maximumLikelihood, type LikelihoodEstimate } from '../shared/estimation/maximum-likelihood.ts';
import { demeaned } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';
import { advance, firstStep, type Dynamics } from './filter.ts';
import { correlationDefinitions, marginName, marginValues, requireMeanReverting } from './parameters.ts';

/** With more series than this the full likelihood is slow, and biases `a` towards zero. */
const MAX_SERIES_FOR_FULL = 10;
const STARTS = [
  { a: 0.02, b: 0.95 },
  { a: 0.05, b: 0.6 },
];
const LEVELS: Verdict['level'][] = ['bad', 'caution', 'good'];

function fullLikelihood(dynamics: Dynamics, periods: Float64Array[]): number {
  const state = dynamics.target.slice();
  const correlation = state.slice();
  let sum = 0;
  for (const scores of periods) {
    sum += new Conditioning(toCorrelation(state, scores.length, correlation), scores).logDensity(scores);
    advance(dynamics, state, scores);
  }
  return sum;
}

/** The same for two series, but for terms that a and b do not affect. */
function pairLikelihood({ a, b, target }: Dynamics, periods: Float64Array[], i: number, j: number): number {
  const rest = 1 - a - b;
  const level = target[i * periods[0].length + j];
  let [first, second, cross, sum] = [1, 1, level, 0];
  for (const scores of periods) {
    const rho = cross / Math.sqrt(first * second);
    const own = 1 - rho * rho;
    const x = scores[i];
    const y = scores[j];
    let xx = x * x;
    let yy = y * y;
    let xy = x * y;
    if (Number.isNaN(xy)) {
      if (Number.isNaN(x)) xx = Number.isNaN(y) ? 1 : rho * rho * yy + own;
      if (Number.isNaN(y)) yy = Number.isNaN(x) ? 1 : rho * rho * xx + own;
      xy = rho * (Number.isNaN(x) ? yy : xx);
    } else {
      sum -= 0.5 * (Math.log(own) + (xx - 2 * rho * xy + yy) / own);
    }
    first = rest + a * xx + b * first;
    second = rest + a * yy + b * second;
    cross = rest * level + a * xy + b * cross;
  }
  return sum;
}

/** Over neighbouring columns, so that its cost is linear in their number. */
function compositeLikelihood(dynamics: Dynamics, periods: Float64Array[]): number {
  let sum = 0;
  for (let i = 1; i < periods[0].length; i++) sum += pairLikelihood(dynamics, periods, i - 1, i);
  return sum;
}

function fitMargin(problem: Problem, column: number): FitResult {
  const { sample, options, fixed } = problem;
  const name = sample.names[column];
  try {
    const { parameters, verdict, warnings, ...rest } = estimateGarch({
      ...problem,
      fixed: marginValues(options, fixed, name),
      sample: { ...sample, names: [name], values: [sample.values[column]] },
    });
    return {
      ...rest,
      parameters: parameters.map((summary) => ({ ...summary, name: marginName(summary.name, name) })),
      verdict: { ...verdict, headline: `${verdict.headline} for "${name}"` },
      warnings: warnings.map((warning) => `"${name}": ${warning}`),
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`"${name}": ${error.message}`) : error;
  }
}

function fitCorrelations(problem: Problem, margins: FitResult[], composite: boolean): LikelihoodEstimate {
  const estimates = estimatesOf({ parameters: margins.flatMap(({ parameters }) => parameters) });
  const { scores, target } = firstStep(problem, estimates);
  const fixed = Object.fromEntries(
    Object.entries(problem.fixed).filter(([name]) => name === 'a' || name === 'b'),
  );
  const likelihood = composite ? compositeLikelihood : fullLikelihood;
  return maximumLikelihood({
    definitions: correlationDefinitions,
    fixed,
    // A start takes its share of what a fixed value leaves.
    starts: STARTS.map(({ a, b }) => ({
      a: fixed.b === undefined ? a : (1 - fixed.b) / 2,
      b: b * (1 - (fixed.a ?? 0)),
    })),
    logLikelihood: ({ a, b }) => (a + b < 1 ? likelihood({ a, b, target }, scores) : -Infinity),
  });
}

/** Margins often share a fault. Each keeps its first sentence, and the explanation is given once. */
function withoutRepeats(warnings: string[]): string[] {
  const said = new Set<string>();
  return warnings.map((warning) => {
    const [finding, ...sentences] = warning.split(/(?<=\.) (?=[A-Z])/);
    const fresh = sentences.filter((sentence) => !said.has(sentence));
    for (const sentence of sentences) said.add(sentence);
    return [finding, ...fresh].join(' ');
  });
}

/** Each margin by itself, then a and b with the margins and the target taken as known. */
export function estimateDcc(problem: Problem): FitResult {
  const { sample, settings, options } = problem;
  requireMeanReverting(problem.fixed);
  // Standardising would hide a column that is the sum of others.
  meanProduct(periodsOf(sample.values.map((values) => demeaned(values, options))), sample.names);
  const margins = sample.names.map((_, column) => fitMargin(problem, column));
  const composite =
    settings.likelihood === 'auto'
      ? sample.names.length > MAX_SERIES_FOR_FULL
      : settings.likelihood === 'composite';
  const second = fitCorrelations(problem, margins, composite);
  const steps = [second, ...margins];
  const [worst] = steps
    .map(({ verdict }) => verdict)
    .sort((x, y) => LEVELS.indexOf(x.level) - LEVELS.indexOf(y.level));
  const caveat = composite
    ? 'A composite likelihood gave a and b, and its curvature gives no valid standard errors.'
    : 'The standard errors of a and b take the margins and the long-run correlation as known, so they are too small.';
  const parameters = [
    ...second.parameters.map((summary) =>
      composite && !summary.fixed ? { name: summary.name, estimate: summary.estimate } : summary,
    ),
    ...margins.flatMap((margin) => margin.parameters),
  ];
  const estimated = second.parameters.some(({ fixed }) => !fixed);
  const marginsOnly = !estimated && worst.level === 'good' && parameters.some(({ fixed }) => !fixed);
  return {
    parameters,
    series: [],
    tables: [],
    verdict: marginsOnly
      ? {
          level: 'good',
          headline: 'Converged',
          detail: 'Each margin’s likelihood has a maximum, and a and b are fixed.',
        }
      : { ...worst, detail: estimated ? `${worst.detail} ${caveat}` : worst.detail },
    warnings: withoutRepeats(steps.flatMap(({ warnings }) => warnings)),
  };
}
