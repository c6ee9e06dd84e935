import type { Command } from 'commander';
import { csvText } from '../../data/csv-line.ts';
import { sectionLines } from '../../documents/terminal.ts';
import { InputError } from '../../engine/input-error.ts';
import { comparisonTable, terminalSections } from '../../views/comparison/tables.ts';
import { compareRuns } from '../../workspace/compare/compare-runs.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import { startFit } from '../../workspace/fits.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { workersOption } from '../flags.ts';
import { follow, reportEnding } from '../follow.ts';
import { deliver, printResult } from '../output.ts';
import { onRun } from '../session.ts';

interface Flags {
  commonPeriod?: boolean;
  refit?: boolean;
  table?: string;
  out?: string;
}

/** Returns the runs with each new fit in the place of its original. */
async function refitAll(workspace: Workspace, { runs, refits }: Comparison): Promise<string[]> {
  const ids = runs.map(({ run }) => run);
  for (const { run, request } of refits) {
    const started = await startFit(workspace, request);
    const ending = await follow(workspace, started);
    if (ending.status !== 'done') reportEnding(workspace, {}, started.run, ending);
    ids[run] = started.run;
  }
  return ids;
}

/** Without the charts' points, which --table gives. */
function jsonOf(comparison: Comparison): object {
  const { backtests } = comparison;
  return {
    ...comparison,
    posteriors: undefined,
    volatility: undefined,
    backtests: backtests && { ...backtests, cumulative: undefined },
  };
}

function offers({ shared, refits }: Comparison): string[] {
  return [
    ...(shared.backtests && !shared.backtests.applied
      ? ['Add --common-period to score the backtests on it.']
      : []),
    ...(refits.length > 0 ? ['Add --refit to make those fits and compare them.'] : []),
  ];
}

export function addCompareCommand(program: Command): void {
  onRun<Flags, [string[]]>(
    program
      .command('compare <run...>')
      .description('Set 2 to 8 runs side by side, test their differences and recommend one')
      .option('--common-period', 'score backtests on the periods that all of them forecast')
      .option('--refit', 'where fits cover other dates, fit them again on the dates that they share')
      .option('--table <name>', 'write one table as CSV, such as parameters, likelihood or var')
      .option('--out <file>', 'the file for --table; standard output by default')
      .addOption(workersOption()),
    async (workspace, flags, runs) => {
      const { commonPeriod, refit, table, out } = flags;
      if (out !== undefined && table === undefined)
        throw new InputError(
          '--out needs a table, such as --table parameters. For a document, use "volscope report".',
        );
      const first = await compareRuns(workspace, { runs, commonPeriod });
      const comparison =
        refit && first.refits.length > 0
          ? await compareRuns(workspace, { runs: await refitAll(workspace, first), commonPeriod })
          : first;
      if (table === undefined)
        return printResult(flags, jsonOf(comparison), () => [
          ...sectionLines(terminalSections(comparison)),
          ...offers(comparison),
        ]);
      const { columns, rows } = comparisonTable(comparison, table);
      deliver(Buffer.from(csvText([columns, ...rows])), flags, workspace.file);
    },
  );
}
