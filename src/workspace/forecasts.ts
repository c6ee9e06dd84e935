// Forecasts from the end of a finished fit's data.
import { InputError } from '../engine/input-error.ts';
import { commandLineOf } from './fits.ts';
import { storedFitResult } from './runs/kinds/fit.ts';
import { columnsOf, modelRequestOf } from './spec.ts';
import type { StoredRun } from './runs/rows.ts';
import type { ForecastRequest, RunForecast } from './runs/types.ts';
import type { Workspace } from './workspace.ts';

function refuseBacktest(workspace: Workspace, { summary, spec, datasetId }: StoredRun): never {
  const dataset = workspace.store.datasets.get(datasetId);
  // A backtest's settings are lighter than a single fit deserves.
  const fit = { dataset, selection: spec.selection, request: { ...modelRequestOf(spec), settings: {} } };
  throw new InputError(
    `The run ${summary.run} is a backtest, and "volscope show ${summary.run}" has its next VaR and ES. For other ` +
      `horizons, fit the model and forecast from that run:\n  ` +
      commandLineOf(workspace, fit, { ...summary, names: summary.columns }),
  );
}

export async function forecastRun(
  workspace: Workspace,
  { run, horizon, levels }: ForecastRequest,
): Promise<RunForecast> {
  const { store, pool } = workspace;
  const stored = store.runs.get(run);
  const { summary, spec } = stored;
  if (spec.kind === 'backtest') refuseBacktest(workspace, stored);
  const fit = store.database.read(() => storedFitResult(store.runs, run));
  if (!fit) {
    throw new InputError(
      `The run ${run} is ${summary.status}, and only a finished fit can forecast. Wait for it, or resume it.`,
    );
  }
  const { selection } = spec;
  const { returns } = selection;
  const table = store.contents.table(spec.data.hash, columnsOf(spec));
  const { problem } = await pool.run('fit.prepare', { table, selection, request: spec });
  const fan = await pool.run('backtest.fan', { problem, fit, request: { horizon, levels, returns } });
  return {
    run,
    model: summary.model,
    origin: summary.lastDate ?? summary.observations,
    horizon: (fan.outlooks ?? fan.series)[0].periods.length,
    ...(problem.sample.unit && { unit: selection.unit, returns }),
    ...fan,
    warnings: [...new Set([...summary.warnings, ...fan.warnings])],
  };
}
