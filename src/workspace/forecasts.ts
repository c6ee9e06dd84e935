// Forecasts from the end of a finished fit's data.
import { InputError } from '../engine/input-error.ts';
import { commandLineOf } from './fits.ts';
import { storedFitResult } from './runs/kinds/fit.ts';
import { kindWork } from './runs/kinds/kinds.ts';
import type { StoredRun } from './runs/rows.ts';
import type { ForecastRequest, RunForecast } from './runs/types.ts';
import { columnsOf, modelRequestOf } from './spec.ts';
import type { Workspace } from './workspace.ts';

/** The command that fits the same model once, to the same data. */
function singleFitCommand(workspace: Workspace, { summary, spec, datasetId }: StoredRun): string {
  const dataset = workspace.store.datasets.get(datasetId);
  // A backtest's settings are lighter than a single fit deserves.
  const fit = { dataset, selection: spec.selection, request: { ...modelRequestOf(spec), settings: {} } };
  return commandLineOf(workspace, fit, { ...summary, names: summary.columns });
}

export async function forecastRun(
  workspace: Workspace,
  { run, horizon, levels, side }: ForecastRequest,
): Promise<RunForecast> {
  const { store, pool } = workspace;
  const stored = store.runs.get(run);
  const { summary, spec } = stored;
  const refusal = kindWork[spec.kind].forecastRefusal?.(run);
  if (refusal) throw new InputError(`${refusal}\n  ${singleFitCommand(workspace, stored)}`);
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
  const fan = await pool.run('backtest.fan', { problem, fit, request: { horizon, levels, side, returns } });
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
