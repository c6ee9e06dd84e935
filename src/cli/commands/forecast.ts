import type { Command } from 'commander';
import { counted } from '../../data/wording.ts';
import type { FanPeriod, OutlookFan } from '../../engine/risk/forecast.ts';
import { forecastRun } from '../../workspace/forecasts.ts';
import type { RunForecast } from '../../workspace/runs/types.ts';
import { backtestOption } from '../flags.ts';
import { figure, printResult, tableLines, tell } from '../output.ts';
import { onRun } from '../session.ts';

/** Longer horizons show their first periods, then even steps. JSON has them all. */
const MAX_ROWS = 30;
const FIRST_ROWS = 10;
const MAX_DECIMALS = 20;

function shownPeriods<Period extends { ahead: number }>(periods: Period[]): Period[] {
  if (periods.length <= MAX_ROWS) return periods;
  const step = 10 * Math.ceil(periods.length / (10 * (MAX_ROWS - FIRST_ROWS)));
  return periods.filter(({ ahead }) => ahead <= FIRST_ROWS || ahead % step === 0 || ahead === periods.length);
}

const opening = ({ run, horizon, origin }: RunForecast): string =>
  `Run ${run}: ${counted(horizon, 'period')} ahead, as of ${typeof origin === 'number' ? 'observation ' : ''}${origin}`;

const closing = ({ parameterUncertainty }: RunForecast): string =>
  `Parameter uncertainty is ${parameterUncertainty ? 'included' : 'not included'}.`;

function outlookLines(forecast: RunForecast, outlooks: OutlookFan[]): string[] {
  const header = [
    'ahead',
    'mean',
    'sd',
    ...forecast.probabilities.map((probability) => `${100 * probability}%`),
  ];
  const tables = outlooks.flatMap(({ quantity, subject, periods }) => {
    // A level can be large beside its uncertainty.
    const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(periods[0].sd)), 0), MAX_DECIMALS);
    const precisely = (value: number): string => value.toFixed(decimals);
    const rows = shownPeriods(periods).map(({ ahead, mean, sd, quantiles }) => [
      String(ahead),
      ...[mean, sd].map(precisely),
      ...quantiles.map(quantity === 'count' ? String : precisely),
    ]);
    return ['', `${subject}: ${quantity}`, ...tableLines(header, rows)];
  });
  return [opening(forecast), ...tables, '', `Each row is of that one period. ${closing(forecast)}`];
}

function forecastLines(forecast: RunForecast): string[] {
  if (forecast.outlooks) return outlookLines(forecast, forecast.outlooks);
  const { unit, returns, levels, probabilities, paths } = forecast;
  const band = [0.05, 0.95].map((probability) => probabilities.indexOf(probability));
  const header = [
    'ahead',
    'volatility',
    '5%',
    '95%',
    'return',
    'sd',
    ...levels.flatMap((level) => [`VaR ${level}`, `ES ${level}`]),
  ];
  const row = ({ ahead, volatility, cumulativeReturn: total }: FanPeriod): string[] => [
    String(ahead),
    ...[volatility.mean, ...band.map((index) => volatility.quantiles[index]), total.mean, total.sd].map(
      figure,
    ),
    ...total.var.flatMap((quantile, index) => [quantile, total.es[index]]).map(figure),
  ];
  return [
    opening(forecast),
    ...forecast.series.flatMap(({ name, periods }) => [
      '',
      name,
      ...tableLines(header, shownPeriods(periods).map(row)),
    ]),
    '',
    `Volatility is that of the one period. The ${unit} ${returns} return is cumulative, and a loss is negative.`,
    `The first period's return needs no simulation; the rest comes from ${counted(paths, 'simulated path')}.`,
    closing(forecast),
  ];
}

export function addForecastCommand(program: Command): void {
  const command = program
    .command('forecast <run>')
    .description(
      "Forecast from the end of a fit's data: volatility, returns, VaR and ES, or levels, betas and counts",
    )
    .addOption(backtestOption('horizon'))
    .addOption(backtestOption('levels'));
  onRun<{ horizon?: number; levels?: number[] }, [string]>(command, async (workspace, flags, run) => {
    const forecast = await forecastRun(workspace, { run, horizon: flags.horizon, levels: flags.levels });
    printResult(flags, forecast, () => forecastLines(forecast));
    for (const warning of forecast.warnings) tell(`warning: ${warning}`);
  });
}
