// The figures of a batch's table.
import type { LevelPValues, LevelSummary } from '../../engine/risk/backtest-types.ts';
import { percent } from '../../engine/risk/checks/finding.ts';
import type { RunSummary } from '../../workspace/runs/types.ts';
import type { BatchColumn } from '../../workspace/batches/types.ts';
import type { Digest } from '../../workspace/batches/findings.ts';
import { FISSLER_ZIEGEL_HELP } from '../backtest/risk-figures.ts';

export interface FigureColumn extends BatchColumn {
  value(run: RunSummary, digest: Digest): number | undefined;
}

const column = (
  [name, heading, format]: [string, string, BatchColumn['format']],
  help: string,
  value: FigureColumn['value'],
  isDetail?: boolean,
): FigureColumn => ({ name, heading, format, help, value, isDetail });

const detail: typeof column = (words, help, value) => column(words, help, value, true);

const periods = column(
  ['observations', 'Periods', 'count'],
  'Periods in the sample, missing ones included.',
  (run) => run.observations,
);

const parameterColumns = (name: string): FigureColumn[] => [
  column(
    [name, name, 'number'],
    'The posterior mean or the point estimate.',
    (run) => run.parameters?.[name]?.estimate,
  ),
  detail(
    [`${name}_sd`, `${name} sd`, 'number'],
    'The posterior deviation or the standard error.',
    (run) => run.parameters?.[name]?.sd,
  ),
];

function extreme(
  pick: typeof Math.max,
  { parameters = {} }: RunSummary,
  ...fields: ('rhat' | 'essBulk' | 'essTail')[]
): number {
  return pick(
    ...Object.values(parameters).flatMap((figures) => fields.flatMap((field) => figures[field] ?? [])),
  );
}

/** Volatility is shown by the year where the dates allow it. */
export function fitColumns(runs: RunSummary[]): FigureColumn[] {
  const names = new Set(runs.flatMap(({ parameters = {} }) => Object.keys(parameters)));
  const perPeriod = (runs.some(({ periodsPerYear }) => periodsPerYear) ? detail : column)(
    ['volatility', 'Latest volatility', 'number'],
    "The standard deviation in the series' last period: per period, in the unit of its returns.",
    (_, { volatility }) => volatility,
  );
  return [
    periods,
    column(
      ['annual_volatility', 'Latest annual volatility', 'percent'],
      "The standard deviation in the series' last period, annualised.",
      ({ periodsPerYear, unit }, { volatility }) =>
        volatility &&
        periodsPerYear &&
        unit &&
        (volatility * Math.sqrt(periodsPerYear)) / (unit === 'percent' ? 100 : 1),
    ),
    perPeriod,
    ...[...names].flatMap(parameterColumns),
    column(['rhat', 'R-hat', 'rhat'], 'The largest of any parameter. It should be below 1.01.', (run) =>
      extreme(Math.max, run, 'rhat'),
    ),
    column(
      ['ess', 'ESS', 'count'],
      'The fewest effective draws of any parameter, in the bulk or the tails.',
      (run) => Math.floor(extreme(Math.min, run, 'essBulk', 'essTail')),
    ),
    column(
      ['log_likelihood', 'Log-likelihood', 'decimal'],
      'At the estimates. It does not compare one series with another.',
      (run) => run.logLikelihood,
    ),
  ];
}

function levelColumns(level: number, isFirst: boolean, unit: string): FigureColumn[] {
  const at = percent(level);
  const all = ({ backtest }: RunSummary): LevelSummary | undefined => backtest?.levels[level];
  const tested = (run: RunSummary): LevelPValues | undefined => all(run)?.nonOverlapping ?? all(run);
  const next = ({ backtest }: RunSummary): { var: number; es: number } | undefined =>
    backtest?.next?.levels[level];
  const forFirst = isFirst ? column : detail;
  return [
    column(
      [`exceedances_${level}`, `Beyond ${at} VaR`, 'count'],
      'Exceedances: returns below their VaR.',
      (run) => all(run)?.exceedances,
    ),
    forFirst(
      [`expected_${level}`, `Expected ${at}`, 'decimal'],
      'Exceedances of a right VaR, on average.',
      (run) => all(run)?.expected,
    ),
    column(
      [`kupiec_p_${level}`, `Kupiec p, ${at}`, 'probability'],
      'The p-value of the right rate of exceedances.',
      (run) => tested(run)?.kupiecP,
    ),
    detail(
      [`christoffersen_p_${level}`, `Christoffersen p, ${at}`, 'probability'],
      'The p-value of the right rate and independence together.',
      (run) => tested(run)?.christoffersenP,
    ),
    forFirst(
      [`var_${level}`, `Next ${at} VaR${unit}`, 'number'],
      "From the series' last period, in the unit of its returns. A loss is negative.",
      (run) => next(run)?.var,
    ),
    detail(
      [`es_${level}`, `Next ${at} ES${unit}`, 'number'],
      'The mean return beyond that VaR.',
      (run) => next(run)?.es,
    ),
  ];
}

export function backtestColumns(levels: number[], runs: RunSummary[]): FigureColumn[] {
  const unit = runs.length > 0 && runs.every((run) => run.unit === 'percent') ? ' (%)' : '';
  return [
    { ...periods, isDetail: true },
    column(
      ['forecasts', 'Forecasts', 'count'],
      'Forecasts that were scored.',
      (run) => run.backtest?.forecasts,
    ),
    ...levels.flatMap((level, index) => levelColumns(level, index === 0, unit)),
    detail(
      ['log_score', 'Log score', 'number'],
      'The mean log density of the realized returns.',
      (run) => run.backtest?.logScore,
    ),
    detail(
      ['unsound_fits', 'Unsound fits', 'count'],
      'Fits that failed or did not converge.',
      (_, { unsoundFits }) => unsoundFits,
    ),
    // Details, since the loss grows with a series' volatility and so does not compare one row with another.
    ...levels.map((level) =>
      detail(
        [`fz0_loss_${level}`, `FZ0 loss, ${percent(level)}`, 'number'],
        FISSLER_ZIEGEL_HELP,
        (run) => run.backtest?.levels[level]?.fisslerZiegelLoss,
      ),
    ),
  ];
}
