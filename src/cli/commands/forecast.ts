import type { Command } from 'commander';
import { counted } from '../../data/wording.ts';
import { blockLines } from '../../documents/terminal.ts';
import type { Named } from '../../views/forecast/fans.ts';
import { forecastBasis, outlookTable, riskTable } from '../../views/forecast/tables.ts';
import { remark } from '../../views/section.ts';
import { forecastRun } from '../../workspace/forecasts.ts';
import type { RunForecast } from '../../workspace/runs/types.ts';
import { backtestOption } from '../flags.ts';
import { printResult, tell } from '../output.ts';
import { onRun } from '../session.ts';

/** Longer horizons show their first periods, then even steps. JSON has them all. */
const MAX_ROWS = 30;
const FIRST_ROWS = 10;

function shownPeriods<Period extends { ahead: number }>(periods: Period[]): Period[] {
  if (periods.length <= MAX_ROWS) return periods;
  const step = 10 * Math.ceil(periods.length / (10 * (MAX_ROWS - FIRST_ROWS)));
  return periods.filter(({ ahead }) => ahead <= FIRST_ROWS || ahead % step === 0 || ahead === periods.length);
}

function forecastLines(forecast: RunForecast, sample: Named): string[] {
  const { run, horizon, origin, series, outlooks } = forecast;
  const asOf = `${typeof origin === 'number' ? 'observation ' : ''}${origin}`;
  return blockLines([
    remark(`Run ${run}: ${counted(horizon, 'period')} ahead, as of ${asOf}`),
    ...(outlooks?.map((one) =>
      outlookTable(forecast, { ...one, periods: shownPeriods(one.periods) }, sample),
    ) ?? series.map(({ name, periods }) => riskTable(forecast, shownPeriods(periods), name))),
    remark(forecastBasis(forecast)),
  ]);
}

export function addForecastCommand(program: Command): void {
  const command = program
    .command('forecast <run>')
    .description(
      "Forecast from the end of a fit's data: volatility, returns, VaR and ES, or levels, betas and counts",
    )
    .addOption(backtestOption('horizon'))
    .addOption(backtestOption('levels'))
    .addOption(backtestOption('side'));
  onRun<{ horizon?: number; levels?: number[]; side?: string }, [string]>(
    command,
    async (workspace, flags, run) => {
      const { levels, horizon, side } = flags;
      const forecast = await forecastRun(workspace, { run, horizon, levels, side });
      const { columns: names, unit } = workspace.store.runs.get(run).summary;
      printResult(flags, forecast, () => forecastLines(forecast, { names, unit }));
      for (const warning of forecast.warnings) tell(`warning: ${warning}`);
    },
  );
}
