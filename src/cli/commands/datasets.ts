import { Argument, type Command } from 'commander';
import { alignedLines } from '../../documents/terminal.ts';
import { datasetColumns } from '../../views/dataset/tables.ts';
import { table, textColumn } from '../../views/table.ts';
import { readOptionsSchema, type Period } from '../../data/read-options.ts';
import { counted } from '../../data/wording.ts';
import { joinDatasets, loadSample, resampleDataset } from '../../workspace/datasets/datasets.ts';
import type { DatasetSummary } from '../../workspace/datasets/types.ts';
import { printResult } from '../output.ts';
import { printImport } from '../print-import.ts';
import { onRun } from '../session.ts';

type Named = { name?: string };

function datasetLines(datasets: DatasetSummary[]): string[] {
  if (datasets.length === 0) return ['No datasets yet. "volscope import FILE" stores one.'];
  return alignedLines(
    table({ title: 'Datasets' }, datasets, [...datasetColumns, textColumn('Id', ({ id }) => id)]),
  );
}

export function addDatasetsCommand(program: Command): void {
  const datasets = program.command('datasets').description('List, rename, delete, join or resample datasets');
  const subcommand = (usage: string, description: string): Command =>
    datasets.command(usage).description(description);
  const nameFlag = ['--name <name>', 'the name of the new dataset'] as const;

  onRun(
    datasets.command('list', { isDefault: true }).description('List every version, newest first'),
    ({ store }, flags) => {
      const all = store.datasets.list();
      printResult(flags, all, () => datasetLines(all));
    },
  );
  onRun<unknown, [string, string]>(
    subcommand('rename <dataset> <name>', 'Rename all versions'),
    ({ store }, flags, dataset, name) => {
      const renamed = store.datasets.rename(dataset, name);
      printResult(flags, renamed, () => [`Renamed to "${renamed.name}"`]);
    },
  );
  onRun<unknown, [string]>(
    subcommand('delete <dataset>', 'Delete all versions, or one as NAME@VERSION; runs keep their data'),
    ({ store }, flags, dataset) => {
      const deleted = store.datasets.delete(dataset);
      const versions = deleted.map(({ version }) => version).reverse();
      const left = store.datasets.versions(deleted[0].name).length;
      printResult(flags, deleted, () => [
        `Deleted ${counted(versions.length, 'version')} of "${deleted[0].name}" (${versions.join(', ')}), ` +
          `which leaves ${left || 'none'}. Runs keep their data.`,
      ]);
    },
  );
  onRun<Named, [string[]]>(
    subcommand('join <datasets...>', 'Join datasets on date, as a new one').option(...nameFlag),
    async (workspace, flags, references) =>
      printImport(flags, await joinDatasets(workspace, references, flags.name)),
  );
  onRun<Named, [string, Period]>(
    subcommand('resample <dataset>', 'Keep one row for each week or month, as a new dataset')
      .addArgument(
        new Argument('<period>', 'how often').choices(readOptionsSchema.shape.resample.unwrap().options),
      )
      .option(...nameFlag),
    async (workspace, flags, dataset, every) =>
      printImport(flags, await resampleDataset(workspace, { dataset, period: every, name: flags.name })),
  );
  onRun(subcommand('sample', 'Store the bundled S&P 500 prices'), async (workspace, flags) =>
    printImport(flags, await loadSample(workspace)),
  );
}
