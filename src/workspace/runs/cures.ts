// The backtests that are worth trying after one in which something is wrong.
import { selectFor } from '../../data/model-sample.ts';
import { select } from '../../data/selection.ts';
import { isInputError } from '../../engine/input-error.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import { buildProblem } from '../../engine/models/problem.ts';
import type { BacktestResult } from '../../engine/risk/backtest-types.ts';
import { automaticCures, curesFor, type Cure } from '../../engine/risk/diagnosis/cures.ts';
import { diagnose, failsTests, findsFault } from '../../engine/risk/diagnosis/diagnose.ts';
import { likeCommandLine } from '../command-line.ts';
import { storedSource } from '../datasets/source.ts';
import { tableFor } from '../fits.ts';
import type { Workspace } from '../workspace.ts';
import { storedBacktest } from './kinds/backtest.ts';
import { overrideBacktest, overrideSpec, specLike } from './like.ts';
import type { FitRequest, OfferedCure } from './types.ts';

const MAX_OWN_CURES = 3;

/** Whether the first fit is long enough. Any other refusal by the model or the data is thrown. */
function isFeasible(
  workspace: Workspace,
  request: FitRequest,
  { windows: [first] }: BacktestResult,
): boolean {
  const table = tableFor(storedSource(workspace, request.dataset), [request]);
  const { sample } = selectFor(table, request.selection, request, () => [first.from, first.firstOrigin + 1]);
  buildProblem(request, sample);
  return first.firstOrigin + 1 - first.from >= findModel(request.model).minObservations;
}

/** The cure as a request and as a command, which start the same run. There is none if it would be refused. */
function offer(
  workspace: Workspace,
  run: string,
  backtest: BacktestResult,
  { label, change }: Cure,
): OfferedCure[] {
  // A model that asks for rare fits would take too long on another's schedule.
  const { refitEvery } = backtest.options;
  const ownSchedule = change.model === undefined ? undefined : findModel(change.model).refitEvery;
  const schedule =
    ownSchedule && refitEvery !== 'never' && refitEvery < ownSchedule ? { refitEvery: ownSchedule } : {};
  try {
    const { spec, dataset } = specLike(workspace, run, 'backtest', change);
    const request = { ...overrideSpec(spec, change), backtest: overrideBacktest(spec, schedule), dataset };
    if (!isFeasible(workspace, request, backtest)) return [];
    const flags = { model: change.model, ...change.options, method: change.method, ...schedule };
    return [{ label, request, commandLine: likeCommandLine('backtest', run, flags, workspace.chosenFile) }];
  } catch (error) {
    if (isInputError(error)) return [];
    throw error;
  }
}

/** The likeliest first. There are none unless the run is a finished backtest in which something is wrong. */
export function offeredCures(workspace: Workspace, run: string): OfferedCure[] {
  const { runs, contents } = workspace.store;
  const { spec, summary } = runs.get(run);
  const backtest = storedBacktest(runs, summary.run);
  if (!backtest) return [];
  const { times } = select(contents.table(spec.data.hash, spec.selection.columns), spec.selection);
  const diagnosis = diagnose(backtest, times);
  if (!findsFault(diagnosis) && !failsTests(backtest.evaluation)) return [];
  const offered = (cures: Cure[]): OfferedCure[] =>
    cures.flatMap((cure) => offer(workspace, summary.run, backtest, cure));
  return [...offered(curesFor(diagnosis, spec)).slice(0, MAX_OWN_CURES), ...offered(automaticCures(spec))];
}
