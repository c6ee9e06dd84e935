import { buildProblem, modelOf, settleRequest } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { assembleBacktest } from '../../src/engine/risk/assemble.ts';
import { firstSample, planBacktest, windowTask } from '../../src/engine/risk/plan.ts';
import { runWindow } from '../../src/engine/risk/run-window.ts';

export const GARCH = { omega: 0.05, alpha: 0.1, beta: 0.85 };

export const garchReturns = (length, { fixed, ...request } = {}) =>
  simulateModel({ model: 'garch', fixed: { ...GARCH, ...fixed }, ...request }, length)[0].values;

export function plan(given, sample, { testFrom, returns = 'log', ...options }) {
  const { request } = settleRequest(given, () => firstSample(modelOf(given), sample, options, testFrom));
  return planBacktest(buildProblem(request, sample, 'backtest'), options, { testFrom, returns });
}

export function backtest(...given) {
  const planned = plan(...given);
  return assembleBacktest(
    planned,
    planned.windows.map((_, index) => runWindow(windowTask(planned, index))),
  );
}

/** Every number anywhere in plain data. */
export const numbersIn = (data) =>
  typeof data === 'number'
    ? [data]
    : data && typeof data === 'object'
      ? Object.values(data).flatMap(numbersIn)
      : [];

export const dccParameters = (count, fixed) => ({
  a: 0.05,
  b: 0.9,
  ...Object.fromEntries(
    Array.from({ length: count }, (_, i) =>
      Object.entries(GARCH).map(([name, value]) => [`${name}[y${i + 1}]`, value]),
    ).flat(),
  ),
  ...fixed,
});

export const dccReturns = (count, length, fixed) =>
  simulateModel({ model: 'dcc', options: { correlation: 0.5 }, fixed: dccParameters(count, fixed) }, length)
    .slice(0, count)
    .map(({ values }) => values);
