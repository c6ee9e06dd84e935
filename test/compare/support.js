import { compare } from '../../src/engine/compare/compare.ts';
import { evidenceOf } from '../../src/engine/compare/evidence.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem, modelTitle } from '../../src/engine/models/problem.ts';
import { backtest } from '../risk/support.js';

export const DAY = 86_400_000;

/** Daily percent returns, from this day of 1970. */
export const dataOf = (series, { firstDay = 0, unit = 'percent', returns = 'log' } = {}) => ({
  sample: { names: series.map((_, i) => `y${i + 1}`), values: series, unit, periodsPerYear: 252 },
  times: series[0].map((_, t) => (firstDay + t) * DAY),
  returns,
});

function entrant(request, { sample, ...data }) {
  const problem = buildProblem(request, sample);
  return { label: modelTitle(problem.model, problem.options), status: 'done', problem, ...data };
}

export function fitted(request, data) {
  const run = entrant(request, data);
  const fit = fitInProcess(run.problem);
  return { ...run, fit, evidence: evidenceOf(run.problem, fit) };
}

export const tested = (request, data, options) => ({
  ...entrant(request, data),
  backtest: backtest(request, data.sample, { refitEvery: 'never', returns: data.returns, ...options }),
});

export function recommended(entrants) {
  const { run } = compare(entrants).recommendation;
  return entrants[run]?.label;
}
