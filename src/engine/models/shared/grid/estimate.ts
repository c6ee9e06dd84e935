import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import { maximumLikelihood, type LikelihoodEstimate, type Values } from '../estimation/maximum-likelihood.ts';
import type { DirectMethod, OptionDefinition, Options } from '../../types.ts';
import { chiSquareSurvival } from '../../../numerics/special.ts';
import type { FitResult, Verdict } from '../../../result.ts';
import type { ForcedGrid } from '../../../filters/grid/axis.ts';
import { CheckedFilter } from '../../../filters/grid/checked-filter.ts';
import {
  GridLimit,
  gridLogLikelihood,
  RESOLUTIONS,
  withinLimits,
  type GridFamily,
  type Resolution,
} from '../../../filters/grid/grid.ts';
import { searchGrid, type GridSearch } from './search.ts';
import { smoothedVolatility } from '../../../filters/grid/series.ts';

export interface GridProblem<Datum> extends GridSearch<Datum> {
  settings: Options;
  family(values: Values, forced?: ForcedGrid): GridFamily<Datum> | undefined;
  /** The special case where a sigma is zero. Its phi then means nothing, yet noise can give it a sharp maximum. */
  simpler?: { problem: GridProblem<Datum>; headline: string; detail: string };
}

/** Per period. The search's grid must be this near the checked one, or its jumps would spoil the derivatives. */
const SEARCH_TOLERANCE = 1e-8;
/** In all, for a costly search, whose wider steps bear larger jumps. */
const COSTLY_SEARCH_TOLERANCE = 0.005;
const NOTABLE_FORCING_ERROR = 0.01;
const PAPER_GRID: ForcedGrid = { points: 50, width: 6 };
const SIGNIFICANCE = 0.05;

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

export function forcedGrid({ gridPoints, gridWidth }: Options): ForcedGrid | undefined {
  if (gridPoints === undefined && gridWidth === undefined) return undefined;
  return { points: Number(gridPoints ?? PAPER_GRID.points), width: Number(gridWidth ?? PAPER_GRID.width) };
}

const freeCount = <Datum>({ definitions, fixed }: GridProblem<Datum>): number =>
  definitions.filter(({ name }) => !(name in fixed)).length;

function checkedAt<Datum>(
  problem: GridProblem<Datum>,
  values: Values,
  forced?: ForcedGrid,
): CheckedFilter<Datum> {
  const family = problem.family(values, forced);
  if (!family) throw new Error('The parameters are not allowed together.');
  return new CheckedFilter(family, problem.data);
}

/** The coarsest resolution that is this near the checked likelihood at the start, which spares a search that is in vain. */
function coarsestWithin<Datum>(tolerance: number, problem: GridProblem<Datum>): Resolution {
  const values = { ...problem.starts[0], ...problem.fixed };
  const { logLikelihood, resolution, family } = checkedAt(problem, values);
  const isNear = (coarser: Resolution): boolean => {
    const value = withinLimits(() => gridLogLikelihood(family(coarser), problem.data));
    return typeof value === 'number' && Math.abs(value - logLikelihood) < tolerance / 2;
  };
  return RESOLUTIONS.slice(0, resolution.level - 1).find(isNear) ?? RESOLUTIONS[resolution.level - 1];
}

/** Searches on the coarsest grid, and again on a finer one if the maximum needs it. */
export function maximiseOnGrid<Datum>(
  problem: GridProblem<Datum>,
): LikelihoodEstimate & { filter: CheckedFilter<Datum> } {
  const { data, definitions, fixed } = problem;
  const forced = forcedGrid(problem.settings);
  if (freeCount(problem) === 0) {
    const filter = checkedAt(problem, fixed, forced);
    const logLikelihood = (): number => filter.logLikelihood;
    return { ...maximumLikelihood({ definitions, fixed, starts: [], logLikelihood }), filter };
  }

  let search: GridSearch<Datum> = { ...problem, family: (values) => problem.family(values, forced) };
  const tolerance = problem.isCostly ? COSTLY_SEARCH_TOLERANCE : SEARCH_TOLERANCE * data.length;
  let resolution = problem.isCostly ? coarsestWithin(tolerance, problem) : RESOLUTIONS[0];
  // A second round is usual after a crash. Halving the allowance of any further ones bounds the total.
  for (let share = 2; ; share /= 2) {
    const estimate = searchGrid(search, resolution, Math.min(share, 1));
    // Where no start can be evaluated, the checked filter either finds a grid that can or says why there is none.
    const values = estimate?.values ?? { ...search.starts[0], ...fixed };
    const filter = checkedAt(problem, values, forced);
    const finer = filter.resolution.level > resolution.level;
    if (estimate) {
      const error = Math.abs(filter.logLikelihood - estimate.logLikelihood);
      if (!finer || error < tolerance || estimate.cutShort)
        return { ...estimate, logLikelihood: filter.logLikelihood, filter };
    } else if (!finer) throw new GridLimit('no grid can follow the data from where the search starts');
    resolution = filter.resolution;
    if (estimate) search = { ...search, starts: [values] };
  }
}

/** A likelihood-ratio test. Its chi-square law is only a guide, since the simpler model lies on a boundary. */
function simplerDoubts<Datum>(problem: GridProblem<Datum>, { logLikelihood }: LikelihoodEstimate): Verdict[] {
  if (!problem.simpler || forcedGrid(problem.settings)) return [];
  const { problem: simpler, headline, detail } = problem.simpler;
  let gain: number;
  try {
    gain = Math.max(logLikelihood - maximiseOnGrid(simpler).logLikelihood, 0);
  } catch (error) {
    // A simpler model that cannot be fitted is no rival.
    if (error instanceof InputError) return [];
    throw error;
  }
  if (chiSquareSurvival(2 * gain, freeCount(problem) - freeCount(simpler)) < SIGNIFICANCE) return [];
  const evidence = `The log-likelihood is only ${gain.toFixed(2)} above that of a simpler model, which is within chance.`;
  return [{ level: 'caution', headline, detail: `${evidence} ${detail}` }];
}

function forcingWarnings<Datum>(problem: GridProblem<Datum>, estimate: LikelihoodEstimate): string[] {
  if (!forcedGrid(problem.settings)) return [];
  const exact = withinLimits(() => checkedAt(problem, estimate.values).logLikelihood);
  if (exact instanceof GridLimit) return [`The forced grid could not be checked. ${exact.message}`];
  if (Math.abs(exact - estimate.logLikelihood) < NOTABLE_FORCING_ERROR) return [];
  return [
    `The forced grid is too coarse or too narrow: it gives a log-likelihood of ${estimate.logLikelihood.toFixed(2)}, ` +
      `where the exact value is ${exact.toFixed(2)}. Leave out ${mention('gridPoints')} and ${mention('gridWidth')}.`,
  ];
}

/** Maximum likelihood, with the smoothed volatility at the estimates. */
export function fitOnGrid<Datum>(problem: GridProblem<Datum>, subject: string): FitResult {
  const estimate = maximiseOnGrid(problem);
  const { parameters, logLikelihood, verdict, warnings, filter } = estimate;
  const forcing = forcingWarnings(problem, estimate);
  const doubts = verdict.level === 'bad' ? [] : simplerDoubts(problem, estimate);
  const misled: Verdict | undefined =
    forcing.length > 0
      ? { level: 'caution', headline: 'The forced grid is not accurate', detail: forcing[0] }
      : undefined;
  return {
    parameters,
    logLikelihood,
    series: [smoothedVolatility(filter.grid, problem.data, subject)],
    tables: [],
    verdict: doubts.at(0) ?? (verdict.level === 'good' ? (misled ?? verdict) : verdict),
    warnings: [...doubts.map(({ headline, detail }) => `${headline}. ${detail}`), ...warnings, ...forcing],
  };
}
