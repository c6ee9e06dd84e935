import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import type { Verdict } from '../result.ts';
import type {
  BacktestPlan,
  BacktestResult,
  Forecast,
  WindowOutcome,
  WindowReport,
} from './backtest-types.ts';
import { evaluateForecasts } from './evaluate.ts';
import { assemblePortfolio } from './portfolio/assemble.ts';
import { isScored } from './score.ts';

const RUIN = {
  headline: 'The portfolio lost everything',
  detail:
    'The portfolio lost all its wealth, so its statistics and forecasts end there. Use less leverage, or ' +
    'a long-only portfolio.',
};

/** Faults that put the evaluation itself in doubt. */
function windowFaults(windows: WindowReport[]): { headline: string; detail: string }[] {
  const failed = windows.filter(({ failure }) => failure !== undefined);
  const unsound = windows.filter(({ verdict }) => verdict?.level === 'bad');
  const share = (some: WindowReport[]): string => `${some.length} of ${windows.length}`;
  const faults = [];
  if (failed.length > 0) {
    faults.push({
      headline: `${share(failed)} windows failed`,
      detail:
        `${share(failed)} windows failed, and the tests leave out their missing forecasts, which may be the ` +
        `hardest ones. The first failure: ${failed[0].failure}`,
    });
  }
  if (unsound.length > 0) {
    faults.push({
      headline: `${share(unsound)} fits did not converge`,
      detail: `${share(unsound)} fits did not converge, and their forecasts are kept. The first: ${unsound[0].verdict?.headline}.`,
    });
  }
  return faults;
}

function fitWarnings(windows: WindowReport[]): string[] {
  const warned = windows.filter(({ verdict, warnings }) => verdict?.level !== 'bad' && warnings.length > 0);
  const latest = warned.at(-1)?.warnings.join(' ');
  return latest ? [`${warned.length} of ${windows.length} fits gave a warning. The latest: ${latest}`] : [];
}

/** An empirical law ends at its worst return, and gives that return for every level beyond. */
function tailWarnings(forecasts: Forecast[], levels: number[]): string[] {
  return levels.flatMap((level, position) => {
    const count = forecasts.filter((forecast) => forecast.es[position] >= forecast.var[position]).length;
    const warning =
      `In ${count} of ${forecasts.length} forecasts the model knows no loss beyond the VaR at ${level}, so VaR and ` +
      'ES are both its worst case. Use a longer look-back, a higher level, or another model.';
    return count > 0 ? [warning] : [];
  });
}

/**
 * Joins the outcomes of all the plan's windows, given in any order, and tests the forecasts. A portfolio's results
 * need the whole plan.
 */
export function assembleBacktest(
  plan: BacktestPlan | Pick<BacktestPlan, 'options'>,
  outcomes: WindowOutcome[],
): BacktestResult {
  const { options } = plan;
  const ordered = outcomes.toSorted((a, b) => a.report.firstOrigin - b.report.firstOrigin);
  const windows = ordered.map(({ report }) => report);
  const traded = 'problem' in plan ? assemblePortfolio(plan, ordered) : undefined;
  // A window cannot know that an earlier one lost everything.
  const ruinedAt = traded?.portfolio.performance.ruinedAt;
  const forecasts = ordered
    .flatMap((outcome) => outcome.forecasts)
    .filter(({ origin }) => origin < (ruinedAt ?? Infinity));
  if (!forecasts.some(isScored)) {
    const failure = windows.find((window) => window.failure !== undefined)?.failure;
    throw new InputError(
      failure
        ? `No window gave a forecast to test. The first failure: ${failure}`
        : `Every return to be forecast is missing, so there is nothing to test. Choose an earlier ${mention('testFrom')}.`,
    );
  }
  const evaluation = evaluateForecasts(forecasts, options);
  const faults = [...(ruinedAt === undefined ? [] : [RUIN]), ...windowFaults(windows)];
  const unscored = forecasts.length - evaluation.forecasts;
  const next = ruinedAt === undefined ? ordered.at(-1)?.next : undefined;
  const verdict: Verdict =
    faults.length > 0 && evaluation.verdict.level === 'good'
      ? {
          level: 'caution',
          headline: faults[0].headline,
          detail: `${evaluation.verdict.detail} ${faults[0].detail}`,
        }
      : evaluation.verdict;
  const warnings = [
    ...faults.map(({ detail }) => detail),
    ...(traded?.warnings ?? []),
    ...fitWarnings(windows),
    ...tailWarnings(forecasts, options.levels),
    ...(unscored > 0
      ? [`Returns are missing for ${unscored} of ${forecasts.length} forecasts, which go unscored.`]
      : []),
  ];
  return {
    options,
    forecasts,
    ...(next && { next }),
    windows,
    evaluation,
    ...(traded && { portfolio: traded.portfolio }),
    verdict,
    warnings,
  };
}
