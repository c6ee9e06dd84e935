// For each kind of run, what its file must hold: a result that belongs with the spec and the data.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { chainPlan, freeNames } from '../../engine/fitting/driver.ts';
import { needsChains } from '../../engine/fitting/fit.ts';
import { InputError } from '../../engine/input-error.ts';
import { memberPrefix } from '../../engine/models/pooling.ts';
import { problemMethod, problemParameters } from '../../engine/models/problem.ts';
import type { Problem } from '../../engine/models/types.ts';
import type { FitResult } from '../../engine/result.ts';
import type { BacktestPlan, BacktestResult } from '../../engine/risk/backtest-types.ts';
import { backtestRequestSchema } from '../../engine/risk/options.ts';
import type { PortfolioResult } from '../../engine/risk/portfolio/types.ts';
import type { KindOptions, RunKind, SettledOptions } from '../../views/run-kinds.ts';
import { tasks as backtestTasks } from '../backtest.ts';
import { tasks as fitTasks, type Prepared } from '../fit.ts';
import { backtestResultSchema, fitResultSchema } from './result-schemas.ts';

export function demand(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new InputError(`${fault}.`);
}

const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

export const namesOf = (items: { name: string }[]): string[] => items.map(({ name }) => name);

export const allOfLength = (length: number, arrays: (ArrayLike<unknown> | undefined)[]): boolean =>
  arrays.every((array) => array === undefined || array.length === length);

/** A pool's are those of its sampled members, thinned to the shortest. */
function expectedDraws(problem: Problem): { names: string[]; chains: number; draws: number } | undefined {
  const method = problemMethod(problem);
  if (method.kind !== 'pooled')
    return needsChains(problem) ? { ...chainPlan(problem), names: freeNames(problem) } : undefined;
  const sampled = method.problems(problem).flatMap((member, index) => {
    const own = expectedDraws(member);
    return own?.names.length ? { ...own, names: own.names.map((name) => memberPrefix(index) + name) } : [];
  });
  if (sampled.length === 0) return undefined;
  return {
    names: sampled.flatMap(({ names }) => names),
    chains: Math.min(...sampled.map(({ chains }) => chains)),
    draws: Math.min(...sampled.map(({ draws }) => draws)),
  };
}

function checkFit({ parameters, draws, series, correlations, tables }: FitResult, problem: Problem): void {
  const { values } = problem.sample;
  const periods = values[0].length;
  const definitions = problemParameters(problem);
  demand(isDeepStrictEqual(namesOf(parameters), namesOf(definitions)), "The parameters are not the model's");
  for (const [index, { name, lower = -Infinity, upper = Infinity }] of definitions.entries()) {
    const { estimate } = parameters[index];
    const drawn = draws?.values[draws.names.indexOf(name)] ?? [];
    const isPossible = (value: number): boolean => value >= lower && value <= upper;
    demand(
      isPossible(estimate) && drawn.every((chain) => chain.every(isPossible)),
      `${name} has an impossible value`,
    );
    demand(estimate === (problem.fixed[name] ?? estimate), `${name} is not at its fixed value`);
  }
  const expected = expectedDraws(problem);
  if (expected) {
    demand(
      draws &&
        isDeepStrictEqual(draws.names, expected.names) &&
        draws.values.length === draws.names.length &&
        allOfLength(expected.chains, draws.values) &&
        allOfLength(expected.draws, draws.values.flat()),
      'The draws are not those that the spec asks for',
    );
  } else demand(!draws?.names.length, 'It has draws, and its method makes none');
  demand(
    series.every(({ mean, lower, upper }) => allOfLength(periods, [mean, lower, upper])),
    'A series of the result is not as long as the data',
  );
  const pairs = (values.length * (values.length - 1)) / 2;
  demand(
    !correlations || (pairs > 0 && correlations.values.length === pairs * periods),
    'The correlations do not cover the data',
  );
  demand(
    tables.every(({ columns, rows }) => allOfLength(columns.length, rows)),
    'A table has uneven rows',
  );
}

function checkPortfolio(portfolio: PortfolioResult, { sample }: Problem): void {
  const { names, holdings, firstOrigin, performance, equalWeights, today } = portfolio;
  const allocations = [...holdings, ...(today ? [today.held, today.target] : [])];
  demand(
    isDeepStrictEqual(names, sample.names) &&
      allocations.every((held) => allOfLength(names.length, [held.weights, held.riskContributions])) &&
      firstOrigin + holdings.length < sample.values[0].length &&
      holdings.every(({ origin }, index) => origin === firstOrigin + index) &&
      (today?.origin ?? 0) < sample.values[0].length &&
      [performance, equalWeights].every(({ wealth, drawdown }) =>
        allOfLength(holdings.length + 1, [wealth, drawdown]),
      ),
    'The portfolio does not cover the data',
  );
}

function checkBacktest(result: BacktestResult, { options, windows, problem, testFrom }: BacktestPlan): void {
  const { forecasts, next, evaluation, portfolio } = result;
  const periods = problem.sample.values[0].length;
  demand(
    isDeepStrictEqual(plain(result.options), plain(options)),
    "The backtest's options are not the spec's",
  );
  demand(
    isDeepStrictEqual(
      ...([result.windows, windows].map((all) =>
        all.map(({ from, firstOrigin, lastOrigin }) => [from, firstOrigin, lastOrigin]),
      ) as [unknown, unknown]),
    ),
    'The windows are not those that the spec asks for',
  );
  demand(
    forecasts.every(
      ({ origin, target }, index) =>
        origin > (forecasts[index - 1]?.origin ?? testFrom - 2) &&
        target === origin + options.horizon &&
        target < periods,
    ) &&
      [...forecasts, ...(next ? [next] : [])].every((row) =>
        allOfLength(options.levels.length, [row.var, row.es]),
      ),
    'The forecasts do not fit the test period and levels',
  );
  const scored = forecasts.filter(({ realized }) => realized !== undefined);
  demand(
    evaluation.forecasts === scored.length &&
      evaluation.levels.length === options.levels.length &&
      evaluation.levels.every(
        ({ level, exceedances, breaches, cumulative }, index) =>
          level === options.levels[index] &&
          exceedances === scored.filter((row) => Number(row.realized) < row.var[index]).length &&
          breaches.length === exceedances &&
          breaches.every(({ origin, target }) => origin < target && target < periods) &&
          allOfLength(scored.length, Object.values(cumulative)),
      ),
    'The tests are not those of the forecasts',
  );
  demand(Boolean(portfolio) === Boolean(options.portfolio), 'The portfolio is not as the spec says');
  if (portfolio) checkPortfolio(portfolio, problem);
}

interface KindInFile<Result> {
  /** Its own options, as a stored spec has them. */
  options?: z.ZodType;
  result: z.ZodType<Result>;
  /** Prepares the run from its spec, and throws if the result is not of that run. */
  check(
    result: Result,
    input: Parameters<typeof fitTasks.prepare>[0] & KindOptions,
  ): Prepared & SettledOptions;
}

const kind = <Result>(row: KindInFile<Result>): KindInFile<unknown> => row;

export const kindsInFile: Record<RunKind, KindInFile<unknown>> = {
  fit: kind({
    result: fitResultSchema,
    check(result, input) {
      const prepared = fitTasks.prepare(input);
      checkFit(result, prepared.problem);
      return prepared;
    },
  }),
  backtest: kind({
    options: z.strictObject({ testFrom: z.string(), ...backtestRequestSchema.shape }),
    result: backtestResultSchema,
    check(result, { backtest = {}, ...input }) {
      const prepared = backtestTasks.prepare({ ...input, backtest });
      checkBacktest(result, prepared.plan);
      return prepared;
    },
  }),
};
