import { Option, type Command } from 'commander';
import { alignedLines } from '../../documents/terminal.ts';
import { minute } from '../../views/format.ts';
import { runListTable } from '../../views/run-list.ts';
import { InputError } from '../../engine/input-error.ts';
import { optionFlag } from '../../engine/mention.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import type { SourceFile } from '../../workspace/datasets/types.ts';
import { KEPT_DAYS } from '../../workspace/jobs/rows.ts';
import {
  deleteJobs,
  exportRunList,
  labelRun,
  listRuns,
  restoreJobs,
  type Deleted,
} from '../../workspace/library.ts';
import { importRuns, isRunFile } from '../../workspace/run-files.ts';
import { listedKinds, runOrders, runStates, type RunQuery } from '../../workspace/runs/query.ts';
import type { RunImport } from '../../workspace/runs/types.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { deliver, printResult, tell, type CommonFlags } from '../output.ts';
import { onRun } from '../session.ts';
import { wholeNumber } from '../values.ts';

/** A command that is given one run prints an object, and one that is given several an array. */
const oneOrAll = <Item>(given: unknown[], items: Item[]): Item | Item[] =>
  given.length === 1 ? items[0] : items;

const importVerbs: Record<RunImport['outcome'], string> = {
  created: 'Stored',
  unchanged: 'Already stored as',
  restored: 'Restored the deleted',
};

export async function importRunFiles(
  workspace: Workspace,
  flags: CommonFlags & { name?: string },
  files: SourceFile[],
): Promise<void> {
  if (!files.every(isRunFile)) throw new InputError('Import run files and data files separately.');
  const [misplaced] = Object.keys({ ...files[0].options, ...(flags.name !== undefined && { name: '' }) });
  if (misplaced)
    throw new InputError(`${optionFlag(misplaced)} applies to data, not to a run file. Leave it out.`);
  const imports = await importRuns(workspace, files);
  for (const note of imports.flatMap(({ notes }) => notes)) tell(`note: ${note}`);
  const json = imports.map(({ summary, outcome }) => ({ ...summary, outcome }));
  printResult(flags, oneOrAll(files, json), () =>
    json.map(
      ({ outcome, run, name, title, dataset }) =>
        `${importVerbs[outcome]} run ${run}: ${name ?? title}, on ${dataset}`,
    ),
  );
}

function addListCommand(program: Command): void {
  const command = program
    .command('runs')
    .description('List or search the runs, newest first')
    .option('--search <words>', 'words that must all occur in the id, name, note, model, data or verdict')
    .addOption(new Option('--kind <kind>', 'only runs of this kind').choices(listedKinds))
    .option('--model <name>', 'only runs of this model')
    .option('--dataset <name>', 'only runs on this dataset')
    .option('--batch <batch>', 'the runs of this batch, which are otherwise left out')
    .addOption(new Option('--status <status>', 'only runs with this status or verdict').choices(runStates))
    .option('--deleted', 'the deleted runs that can still be restored')
    .addOption(new Option('--sort <key>', 'the order').choices(runOrders))
    .option('--reverse', 'the opposite order')
    .option('--limit <n>', 'the most runs to list', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .option('--csv', 'print the list as CSV');
  onRun<RunQuery & { csv?: boolean }>(command, (workspace, flags) => {
    const { store } = workspace;
    if (flags.model !== undefined) findModel(flags.model);
    if (flags.batch !== undefined) workspace.store.batches.get(flags.batch);
    if (flags.csv) return deliver(exportRunList(workspace, flags).bytes, flags, workspace.file);
    const { runs, models } = listRuns(workspace, flags);
    const json = flags.json && runs.map((run) => store.runs.find(run.run)?.summary ?? run);
    const empty =
      workspace.store.batches.list().length > 0
        ? 'No runs but those of batches. "volscope batches" lists these.'
        : 'No runs yet. "volscope fit FILE" makes one.';
    const none = models.length > 0 || flags.deleted || flags.batch ? 'No run matches.' : empty;
    printResult(flags, json, () => (runs.length > 0 ? alignedLines(runListTable(runs)) : [none]));
  });
}

const called = ({ run, batch }: Deleted): string => (run === undefined ? `batch ${batch}` : `run ${run}`);

export function addLibraryCommands(program: Command): void {
  const command = (usage: string, description: string): Command =>
    program.command(usage).description(description);
  addListCommand(program);

  onRun<unknown, [string, string]>(
    command('rename <run> <name>', 'Name a run; "" removes its name'),
    (workspace, flags, run, name) => {
      const summary = labelRun(workspace, run, { name });
      printResult(flags, summary, () => [
        `Run ${run} ${summary.name ? `is named "${summary.name}"` : 'has no name'}`,
      ]);
    },
  );

  onRun<unknown, [string, string]>(
    command('note <run> <text>', 'Replace a run\'s note; "" removes it'),
    (workspace, flags, run, note) => {
      const summary = labelRun(workspace, run, { note });
      printResult(flags, summary, () => [`${summary.note ? 'Saved' : 'Removed'} the note on run ${run}`]);
    },
  );

  onRun<{ purge?: boolean }, [string[]]>(
    command('delete <runs...>', `Delete runs or batches; they can be restored for ${KEPT_DAYS} days`).option(
      '--purge',
      'delete them for good, now',
    ),
    async (workspace, flags, ids) => {
      const gone = await deleteJobs(workspace, ids, flags.purge);
      const json = gone.map(({ run, batch, restorableUntil }) => ({
        run,
        batch,
        deleted: true,
        restorableUntil,
      }));
      printResult(flags, oneOrAll(ids, json), () =>
        gone.map((one) =>
          one.restorableUntil
            ? `Deleted ${called(one)}. "volscope restore ${one.run ?? one.batch}" brings it back until ${minute(one.restorableUntil)} UTC.`
            : `Deleted ${called(one)} for good`,
        ),
      );
    },
  );

  onRun<unknown, [string[]]>(
    command('restore <runs...>', 'Bring deleted runs or batches back'),
    (workspace, flags, ids) => {
      const restored = restoreJobs(workspace, ids);
      printResult(flags, oneOrAll(ids, restored), () => restored.map((one) => `Restored ${called(one)}`));
    },
  );
}
