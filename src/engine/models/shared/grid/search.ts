import { InputError } from '../../../input-error.ts';
import { maximumLikelihood, type LikelihoodEstimate, type Values } from '../estimation/maximum-likelihood.ts';
import { penalisedLikelihood } from '../estimation/penalised-likelihood.ts';
import type { ParameterDefinition } from '../../types.ts';
import type { Interval } from '../../../numerics/interval.ts';
import { warningsOf, type Verdict } from '../../../result.ts';
import {
  gridLogLikelihood,
  withinLimits,
  type GridFamily,
  type Resolution,
} from '../../../filters/grid/grid.ts';
import { gridMemory, withinRoom } from '../../../filters/grid/memory.ts';

export interface GridSearch<Datum> {
  data: ArrayLike<Datum>;
  definitions: ParameterDefinition[];
  fixed: Values;
  starts: Values[];
  /** Nothing where the values are not allowed together. */
  family(values: Values): GridFamily<Datum> | undefined;
  /** The cells that the search may move in all, for each period. Work is counted, not timed, so that fits repeat. */
  allowance?: number;
  /** For a large grid whose start is near the maximum. The search then climbs by the periods' scores. */
  isCostly?: boolean;
}

/** Several times what an ordinary search over one state variable takes. */
export const USUAL_ALLOWANCE = 150_000;
/** Short series are cheap, and their flat likelihoods take more steps. */
const SPARE_PERIODS = 1000;
/** The share of the memory that the search may use, so that the finer grids which check its answer still fit. */
const SEARCH_ROOM = 1 / 4;

/** So weak a pull towards the start moves no estimate that the data settle, but ends the climb along a flat direction. */
const FAINT_PULL_WIDTH = 20;

/** A typical shock of this size multiplies the variance by 150. */
const RUNAWAY_SIGMA = 5;
/** The grid grows without bound towards these parameters' limits, so the search stays a little inside them. */
const SEARCH_RANGES: Record<string, Interval> = {
  phi: { lower: -0.999, upper: 0.99999 },
  sigma: { upper: 2 * RUNAWAY_SIGMA },
  rho: { lower: -0.99, upper: 0.99 },
  noise: { lower: 0.005 },
};

const CUT_SHORT: Verdict = {
  level: 'bad',
  headline: 'No maximum found',
  detail:
    'The search was cut short where the grid is very large, as it is with phi or rho near its limit, or after a run ' +
    'of zero returns. These are the best values that it reached. Blank any stale prices, fix a parameter, or ' +
    'choose a simpler model.',
};

class AllowanceSpent extends Error {}

/** Such as `phi` for `phi2`, and `noise` for `noise[rk]`. */
const kindOf = (name: string): string => name.replace(/\d+$|\[.*/s, '');

/** The parameter with the bounds that a search keeps to. */
export function withinSearchRange(parameter: ParameterDefinition): ParameterDefinition {
  const narrowed = { ...parameter, ...SEARCH_RANGES[kindOf(parameter.name)] };
  return (parameter.lower ?? -Infinity) > (narrowed.lower ?? Infinity)
    ? { ...narrowed, lower: parameter.lower }
    : narrowed;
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

/**
 * Climbs at one resolution, so that the objective is smooth. Nothing if no start can be evaluated there. `share` is
 * how much of the allowance it may spend.
 */
export function searchGrid<Datum>(
  search: GridSearch<Datum>,
  resolution: Resolution,
  share: number,
): (LikelihoodEstimate & { cutShort?: true }) | undefined {
  const { data, fixed, starts, allowance = USUAL_ALLOWANCE } = search;
  const definitions = search.definitions.map(withinSearchRange);
  const evaluate = (values: Values, room: number, terms?: Float64Array): number => {
    const family = search.family(values);
    const value =
      family &&
      withinLimits(() => withinRoom(room, () => gridLogLikelihood(family(resolution), data, terms)));
    return typeof value === 'number' ? value : -Infinity;
  };
  // Fixed values or a forced grid can need more room from the outset.
  const room = [SEARCH_ROOM, 1].find((part) =>
    starts.some((start) => Number.isFinite(evaluate({ ...start, ...fixed }, part))),
  );
  if (room === undefined) return undefined;

  const memory = gridMemory();
  const limit = memory.cellsMoved + share * allowance * (data.length + SPARE_PERIODS);
  let best = { values: fixed, logLikelihood: -Infinity };
  const logLikelihood = (values: Values, terms?: Float64Array): number => {
    const value = evaluate(values, room, terms);
    if (value > best.logLikelihood) {
      best = { values, logLikelihood: value };
      refuseRunaway(values, fixed, (further) => evaluate(further, 1) - value);
    }
    if (memory.cellsMoved > limit && Number.isFinite(best.logLikelihood)) throw new AllowanceSpent();
    return value;
  };
  const logDensities = (values: Values): Float64Array => {
    const terms = new Float64Array(data.length);
    return Number.isFinite(logLikelihood(values, terms)) ? terms : terms.fill(-Infinity);
  };
  const roughSearch = (usual: Values): LikelihoodEstimate =>
    penalisedLikelihood({ definitions, fixed, usual, width: () => FAINT_PULL_WIDTH, logDensities });
  try {
    return maximumLikelihood({
      definitions,
      fixed,
      starts,
      logLikelihood,
      ...(search.isCostly && { roughSearch }),
    });
  } catch (error) {
    if (!(error instanceof AllowanceSpent)) throw error;
    const parameters = definitions.map(({ name }) => ({
      name,
      estimate: best.values[name],
      ...(name in fixed && { fixed: true as const }),
    }));
    return {
      ...best,
      parameters,
      cutShort: true,
      verdict: CUT_SHORT,
      warnings: warningsOf(CUT_SHORT),
    };
  }
}
