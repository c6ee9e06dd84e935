import type { Options } from '../../../engine/models/types.ts';
import { runKindOf, type RunKind, type SettledOptions } from '../../../views/run-kinds.ts';
import type { Store } from '../../store/store.ts';
import type { RunResults, RunSummary } from '../types.ts';
import { backtestWork } from './backtest.ts';
import { fitWork } from './fit.ts';
import type { RunKindWork } from './kind.ts';

export const kindWork: Record<RunKind, RunKindWork> = { fit: fitWork, backtest: backtestWork };

/** From one state of the workspace. */
export function storedResults({ database, runs }: Store, { run, kind, status }: RunSummary): RunResults {
  return status === 'done' ? database.read(() => kindWork[kind].results(runs, run)) : {};
}

export const ownFlags = (options: SettledOptions): Options =>
  kindWork[runKindOf(options)].flags?.(options) ?? {};
