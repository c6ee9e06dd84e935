import { InputError } from '../input-error.ts';
import { maximumLikelihood, type LikelihoodEstimate, type Values } from '../models/maximum-likelihood.ts';
import type { DirectMethod, OptionDefinition, Options, ParameterDefinition } from '../models/types.ts';
import type { Interval } from '../numerics/interval.ts';
import type { FitResult } from '../result.ts';
import type { ForcedGrid } from './axis.ts';
import { CheckedFilter } from './checked-filter.ts';
import { GridLimit, gridLogLikelihood, RESOLUTIONS, withinLimits, type GridFamily } from './grid.ts';
import { smoothedVolatility } from './series.ts';

export interface GridProblem<Datum> {
  data: ArrayLike<Datum>;
  definitions: ParameterDefinition[];
  fixed: Values;
  starts: Values[];
  settings: Options;
  /** Nothing where the values are not allowed together. */
  family(values: Values, forced?: ForcedGrid): GridFamily<Datum> | undefined;
}

/** Per period. The search's grid must be this near the checked one, or its jumps would spoil the derivatives. */
const SEARCH_TOLERANCE = 1e-8;
const NOTABLE_FORCING_ERROR = 0.01;
const PAPER_GRID: ForcedGrid = { points: 50, width: 6 };

/** A typical shock of this size multiplies the variance by 150. */
const RUNAWAY_SIGMA = 5;
/** The grid grows without bound towards these parameters' limits, so the search stays a little inside them. */
const SEARCH_RANGES: Record<string, Interval> = {
  phi: { lower: -0.999, upper: 0.99999 },
  sigma: { upper: 2 * RUNAWAY_SIGMA },
  rho: { lower: -0.999, upper: 0.999 },
};

/** Such as `phi` for `phi2`. */
const kindOf = (name: string): string => name.replace(/\d+$/, '');

const gridSettings: OptionDefinition[] = [
  {
    name: 'gridPoints',
    label: 'Grid points',
    help: 'Forces a fixed grid with this many points, the N of Clements, Hurn and White. Left out, the grid sizes itself.',
    type: 'integer',
    min: 5,
    max: 2000,
  },
  {
    name: 'gridWidth',
    label: 'Grid width',
    help: 'Forces a fixed grid across this many stationary deviations on each side of the mean, their C.',
    type: 'number',
    min: 1,
    max: 30,
  },
];

/** All that the grid method has in common across models. */
export const gridMethod: Omit<DirectMethod, 'estimate'> = {
  kind: 'direct',
  name: 'grid',
  label: 'Grid filter',
  summary:
    'Maximum likelihood with standard errors, on the exact likelihood. It uses no priors and no random numbers.',
  settings: gridSettings,
};

function forcedGrid({ gridPoints, gridWidth }: Options): ForcedGrid | undefined {
  if (gridPoints === undefined && gridWidth === undefined) return undefined;
  return { points: Number(gridPoints ?? PAPER_GRID.points), width: Number(gridWidth ?? PAPER_GRID.width) };
}

function checkedAt<Datum>(
  problem: GridProblem<Datum>,
  values: Values,
  forced?: ForcedGrid,
): CheckedFilter<Datum> {
  const family = problem.family(values, forced);
  if (!family) throw new Error('The parameters are not allowed together.');
  return new CheckedFilter(family, problem.data);
}

/** Stops a search whose best point so far has run away, since each further step would be slower. */
function refuseRunaway(values: Values, fixed: Values, gainAt: (values: Values) => number): void {
  const runaway = Object.keys(values).find(
    (name) => !(name in fixed) && kindOf(name) === 'sigma' && values[name] > RUNAWAY_SIGMA,
  );
  if (!runaway) return;
  const gain = gainAt({ ...values, [runaway]: 1.1 * values[runaway] });
  // A step that merely overshot the maximum.
  if (Number.isFinite(gain) && gain < 0) return;
  throw new InputError(
    `The likelihood is still rising at ${runaway} = ${RUNAWAY_SIGMA}, so there is no maximum to report. The usual cause is too ` +
      'many zero returns, which no volatility is low enough to explain: blank stale prices, resample to weeks, or ' +
      'choose other dates. Fixed values that do not suit the data can do the same.',
  );
}

/** Searches at one resolution, so that the objective is smooth, and again at a finer one if the maximum needs it. */
export function maximiseOnGrid<Datum>(
  problem: GridProblem<Datum>,
): LikelihoodEstimate & { filter: CheckedFilter<Datum> } {
  const { data, fixed } = problem;
  const definitions = problem.definitions.map((parameter) => ({
    ...parameter,
    ...SEARCH_RANGES[kindOf(parameter.name)],
  }));
  const forced = forcedGrid(problem.settings);
  if (definitions.every(({ name }) => name in fixed)) {
    const filter = checkedAt(problem, fixed, forced);
    const logLikelihood = (): number => filter.logLikelihood;
    return { ...maximumLikelihood({ definitions, fixed, starts: [], logLikelihood }), filter };
  }

  let { starts } = problem;
  let resolution = RESOLUTIONS[0];
  let best = -Infinity;
  const evaluate = (values: Values): number => {
    const family = problem.family(values, forced);
    const value = family && withinLimits(() => gridLogLikelihood(family(resolution), data));
    return typeof value === 'number' ? value : -Infinity;
  };
  const logLikelihood = (values: Values): number => {
    const value = evaluate(values);
    if (value > best) {
      best = value;
      refuseRunaway(values, fixed, (further) => evaluate(further) - value);
    }
    return value;
  };
  // Where no start can be evaluated, the checked filter either finds a grid that can or says why there is none.
  if (!starts.some((start) => Number.isFinite(logLikelihood({ ...start, ...fixed }))))
    resolution = checkedAt(problem, { ...starts[0], ...fixed }, forced).resolution;
  for (;;) {
    const estimate = maximumLikelihood({ definitions, fixed, starts, logLikelihood });

    const filter = checkedAt(problem, estimate.values, forced);
    const error = Math.abs(filter.logLikelihood - estimate.logLikelihood);
    if (error < SEARCH_TOLERANCE * data.length || filter.resolution.level <= resolution.level)
      return { ...estimate, logLikelihood: filter.logLikelihood, filter };
    resolution = filter.resolution;
    starts = [estimate.values];
  }
}

function forcingWarnings<Datum>(problem: GridProblem<Datum>, estimate: LikelihoodEstimate): string[] {
  if (!forcedGrid(problem.settings)) return [];
  const exact = withinLimits(() => checkedAt(problem, estimate.values).logLikelihood);
  if (exact instanceof GridLimit) return [`The forced grid could not be checked. ${exact.message}`];
  if (Math.abs(exact - estimate.logLikelihood) < NOTABLE_FORCING_ERROR) return [];
  return [
    `The forced grid is too coarse or too narrow: it gives a log-likelihood of ${estimate.logLikelihood.toFixed(2)}, ` +
      `where the exact value is ${exact.toFixed(2)}. Leave out --grid-points and --grid-width.`,
  ];
}

/** Maximum likelihood, with the smoothed volatility at the estimates. */
export function fitOnGrid<Datum>(problem: GridProblem<Datum>, subject: string): FitResult {
  const estimate = maximiseOnGrid(problem);
  const { parameters, logLikelihood, verdict, warnings, filter } = estimate;
  const forcing = forcingWarnings(problem, estimate);
  const misled = forcing.length > 0 && verdict.level === 'good';
  return {
    parameters,
    logLikelihood,
    series: [smoothedVolatility(filter.grid, problem.data, subject)],
    tables: [],
    verdict: misled
      ? { level: 'caution', headline: 'The forced grid is not accurate', detail: forcing[0] }
      : verdict,
    warnings: [...warnings, ...forcing],
  };
}
