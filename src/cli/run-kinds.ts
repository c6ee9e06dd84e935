// What the command line has of its own for each kind of run.

import type { Command } from 'commander';
import { selectFor } from '../data/model-sample.ts';
import { blockLines } from '../documents/terminal.ts';
import { InputError } from '../engine/input-error.ts';
import { findModel } from '../engine/models/catalogue.ts';
import type { ModelRequest } from '../engine/models/problem.ts';
import { describeTable } from '../engine/quantities.ts';
import type { ResultTable } from '../engine/result.ts';
import { backtestFindings } from '../views/backtest/sections.ts';
import { runKinds, type KindOptions, type RunKind } from '../views/run-kinds.ts';
import { isStoredMembers } from '../views/setup/members.ts';
import { storedTable } from '../views/table.ts';
import { storedBacktest } from '../workspace/runs/kinds/backtest.ts';
import { storedFitTables } from '../workspace/runs/kinds/fit.ts';
import { overrideBacktest } from '../workspace/runs/like.ts';
import type { StoredRun } from '../workspace/runs/rows.ts';
import { columnsOf, type SpecFile } from '../workspace/spec.ts';
import type { Store } from '../workspace/store/store.ts';
import { addBacktestFlags, backtestChoicesOf, type Flags } from './flags.ts';

/** Longer tables are for `export`. */
const MAX_PRINTED_ROWS = 20;

interface KindCommand {
  addFlags?(command: Command): void;
  /** Its own options, from the flags and then the spec. */
  options?(flags: Flags, spec: SpecFile, models: ModelRequest[]): KindOptions;
  /** What `show` prints of its result, as paragraphs before and after its parameters. */
  findings(store: Store, run: StoredRun): { before?: string[][]; after?: string[][] };
}

function backtestOptions(flags: Flags, spec: SpecFile, models: ModelRequest[]): KindOptions {
  const choices = overrideBacktest(spec, backtestChoicesOf(flags));
  // A model that cannot be backtested is refused when it is prepared, which matters more than a missing date.
  const isPossible = models.every(({ model }) => runKinds.backtest.suits(findModel(model)));
  if (choices.testFrom !== undefined || !isPossible) return { backtest: choices };
  throw new InputError(
    'Say where the test starts, as in --test-from 2018-01-02, or with an observation number for undated data.',
  );
}

function resultTableLines(stored: ResultTable): string[] {
  const { title, rows } = stored;
  if (rows.length === 0 || rows.length > MAX_PRINTED_ROWS || isStoredMembers(stored)) return [];
  return describeTable(stored).role === 'advice'
    ? [title, ...rows.map(String)]
    : blockLines([storedTable(stored)]);
}

function backtestLines({ runs, contents }: Store, { summary, spec }: StoredRun): string[] {
  const result = storedBacktest(runs, summary.run);
  if (!result || !spec.backtest) return [];
  const observed = selectFor(contents.table(spec.data.hash, columnsOf(spec)), spec.selection, spec);
  return blockLines(backtestFindings({ ...observed, request: spec }, result, spec.backtest.testFrom));
}

export const kindCommands: Record<RunKind, KindCommand> = {
  fit: {
    findings: ({ runs }, { summary }) => ({
      after: storedFitTables(runs, summary.run).map(resultTableLines),
    }),
  },
  backtest: {
    addFlags: addBacktestFlags,
    options: backtestOptions,
    findings: (store, run) => ({ before: [backtestLines(store, run)] }),
  },
};
