import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { mean } from '../../../numerics/statistics.ts';
import { periodFeed, type Period } from '../../shared/covariates/periods.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { fitOnGrid, forcedGrid, gridMethod, type GridProblem } from '../../shared/grid/estimate.ts';
import { withinSearchRange } from '../../shared/grid/search.ts';
import { demeaned } from '../../shared/returns/mean.ts';
import { extendedGridProblem, svGridProblem } from '../../sv/model.ts';
import type { Cost, DirectMethod, ParameterDefinition, Problem } from '../../types.ts';
import { isPlain, orderFactors, requireOrder, twoFactorParameters } from '../parameters.ts';
import { quickEstimate } from '../quick/method.ts';
import { coupledReturnModel } from './coupled-model.ts';
import { twoFactorReturnModel } from './plain-model.ts';

/** A joint grid has some thirty times the cells of one factor's, and moves each twice a period. */
const PLAIN_ALLOWANCE = 1_500_000;
/** For each period of one evaluation: several times the cells that a coupled grid moves with a sharp range. */
const COUPLED_CELLS = 40_000;
/** For each period of one evaluation. Beside a second factor that is free to be brief, the range comes out sharp. */
const COUPLED_SECONDS = { usual: 5e-5, sharpRange: 1.4e-4 };
/** The second factor can pass for the range's noise, and the grid grows without bound as that noise vanishes. */
const MIN_RANGE_NOISE = 0.1;
/** How far inside its bounds the search starts a parameter. */
const START_MARGIN = 0.005;

/** Usual values for daily returns, moved where a fixed value would put the factors out of order or make one huge. */
function usualStart(level: number, fixed: Values): Values {
  const phi1 = fixed.phi1 ?? Math.max(0.98, (1 + (fixed.phi2 ?? -1)) / 2);
  const phi2 = fixed.phi2 ?? Math.min(0.3, (phi1 - 1) / 2 + (0.31 * (1 + phi1)) / 2);
  const largest = (phi: number): number => 2 * Math.sqrt(1 - phi * phi);
  return {
    mu: level,
    phi1,
    sigma1: Math.min(0.12, largest(phi1)),
    phi2,
    sigma2: Math.min(0.4, largest(phi2)),
  };
}

const ONE_FACTOR = {
  headline: 'No clear sign of a second factor',
  detail: 'The model sv fits about as well, so do not rely on how volatility is split between the factors.',
};

/** The likelihood is the same with the factors swapped, unless a fixed value tells them apart. */
const areInterchangeable = (fixed: Values): boolean => !Object.keys(fixed).some((name) => /[12]$/.test(name));
const isInOrder = (values: Values, fixed: Values): boolean =>
  areInterchangeable(fixed) || values.phi1 >= values.phi2;

function plainProblem(problem: Problem): GridProblem<number> {
  const { sample, options, settings, fixed } = problem;
  const data = demeaned(sample.values[0], options);
  return {
    data,
    definitions: twoFactorParameters(options),
    fixed,
    settings,
    starts: [usualStart(mean(roughLogVariance(data)), fixed)],
    family: (values, forced) =>
      isInOrder(values, fixed) ? twoFactorReturnModel(values, forced).family : undefined,
    allowance: PLAIN_ALLOWANCE,
    ...(areInterchangeable(fixed) && { simpler: { ...ONE_FACTOR, problem: svGridProblem(problem) } }),
  };
}

const freeCount = ({ options, fixed }: Problem): number =>
  twoFactorParameters(options).filter(({ name }) => !(name in fixed)).length;

/** What a coupled fit takes, in evaluations: the checks and the series, about ten gradients, and the curvature. */
const usualEvaluations = (free: number): number => 40 + 10 * free + free * (free + 3);

/** The quick estimates, moved where the search could not start from them. */
function quickStart(problem: Problem, definitions: ParameterDefinition[]): Values {
  const { fixed } = problem;
  const { values } = quickEstimate(problem);
  const start = isInOrder(values, fixed) ? values : { ...values, ...usualStart(values.mu, fixed) };
  for (const { name, lower = -Infinity, upper = Infinity } of definitions.map(withinSearchRange))
    if (!(start[name] > lower && start[name] < upper))
      start[name] = start[name] <= lower ? lower + START_MARGIN : upper - START_MARGIN;
  return start;
}

function coupledProblem(problem: Problem): GridProblem<Period> {
  const { options, settings, fixed } = problem;
  const free = freeCount(problem);
  const definitions = twoFactorParameters(options).map((parameter) =>
    parameter.name === 'noise[range]' ? { ...parameter, lower: MIN_RANGE_NOISE } : parameter,
  );
  return {
    data: periodFeed(problem).data,
    definitions,
    fixed,
    settings,
    starts: free > 0 ? [quickStart(problem, definitions)] : [],
    family: (values) => (isInOrder(values, fixed) ? coupledReturnModel(options, values).family : undefined),
    allowance: COUPLED_CELLS * usualEvaluations(free),
    isCostly: true,
    ...(areInterchangeable(fixed) && {
      simpler: { ...ONE_FACTOR, problem: extendedGridProblem(problem, svGridProblem(problem)) },
    }),
  };
}

function cost(problem: Problem): Cost {
  if (isPlain(problem.options)) return {};
  const periods = problem.sample.values[0].length;
  const isSharp = problem.options.range && !('phi2' in problem.fixed);
  return {
    cpuSeconds:
      COUPLED_SECONDS[isSharp ? 'sharpRange' : 'usual'] * periods * usualEvaluations(freeCount(problem)),
  };
}

export const grid: DirectMethod = {
  ...gridMethod,
  maximises: 'jointly',
  cost,
  check({ options, settings }) {
    if (isPlain(options) || !forcedGrid(settings)) return;
    throw new InputError(
      'For two factors, a forced grid takes only normal errors, without leverage, measures or the range. ' +
        `Leave out ${mention('gridPoints')} and ${mention('gridWidth')}.`,
    );
  },
  estimate(problem) {
    requireOrder(problem.fixed);
    const [subject] = problem.sample.names;
    return orderFactors(
      isPlain(problem.options)
        ? fitOnGrid(plainProblem(problem), subject)
        : fitOnGrid(coupledProblem(problem), subject),
    );
  },
};
