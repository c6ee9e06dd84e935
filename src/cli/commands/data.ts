import { basename, resolve } from 'node:path';
import { Argument, type Command } from 'commander';
import type { Inspection } from '../../data/describe.ts';
import type { QualityFlag } from '../../data/quality.ts';
import { readOptionsSchema, type Period, type ReadOptions } from '../../data/read-options.ts';
import { counted } from '../../data/wording.ts';
import {
  importFiles,
  joinDatasets,
  loadSample,
  resampleDataset,
  type SourceFile,
} from '../../workspace/datasets.ts';
import { isRunFile } from '../../workspace/run-files.ts';
import type { DatasetSummary, ImportResult } from '../../workspace/views.ts';
import { addReadFlags, readOptionsOf, type Flags } from '../flags.ts';
import { period, printResult, tableLines, tell, type CommonFlags } from '../output.ts';
import { onRun } from '../session.ts';
import { importRunFiles } from './library.ts';

type Named = { name?: string };

const MOST_PRINTED_FLAGS = 10;

export function sourceFile(path: string, options: ReadOptions): SourceFile {
  return { path: resolve(path), name: basename(path), options };
}

function qualityText({ column, message, examples, count }: QualityFlag): string {
  const where =
    examples.length === 0 ? '' : ` See ${examples.join(', ')}${count > examples.length ? ', ...' : '.'}`;
  return `${column === undefined ? '' : `${column}: `}${message}${where}`;
}

export function tellRemarks({ notes, quality }: Pick<ImportResult, 'notes' | 'quality'>): void {
  for (const note of notes) tell(`note: ${note}`);
  for (const flag of quality.slice(0, MOST_PRINTED_FLAGS)) tell(`check: ${qualityText(flag)}`);
  const unprinted = quality.length - MOST_PRINTED_FLAGS;
  if (unprinted > 0) tell(`check: and ${unprinted} more, which "volscope inspect" lists.`);
}

function importText({ dataset, outcome }: ImportResult): string {
  const verb = outcome === 'unchanged' ? 'Already stored as' : 'Stored';
  const size = `${counted(dataset.rows, 'row')}, ${counted(dataset.columns.length, 'column')}`;
  return `${verb} "${dataset.name}", version ${dataset.version}: ${size}, ${period(dataset)}`;
}

export function printImport(flags: CommonFlags, result: ImportResult): void {
  const { dataset, ...rest } = result;
  tellRemarks(result);
  printResult(flags, { ...dataset, ...rest }, () => [importText(result)]);
}

function inspectionLines({ mainColumn, frequency, sheets, notes, columns, quality }: Inspection): string[] {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  const rows = columns.map((column) => [
    column.name,
    column.unit ? `${column.unit} ${column.kind}` : column.kind,
    ...[column.rows, column.firstDate, column.lastDate, column.firstValue, column.lastValue].map((cell) =>
      String(cell ?? ''),
    ),
  ]);
  return [
    `Main column: ${mainColumn}`,
    `Frequency: ${frequency.name}`,
    ...(sheets ? [`Sheets: ${sheets.join(', ')}`] : []),
    '',
    ...tableLines(['column', 'holds', 'values', 'from', 'to', 'first', 'last'], rows),
    ...section('How it was read', notes),
    ...section('Worth a look', quality.map(qualityText)),
  ];
}

function datasetLines(datasets: DatasetSummary[]): string[] {
  if (datasets.length === 0) return ['No datasets yet. "volscope import FILE" stores one.'];
  const rows = datasets.map((dataset) => [
    dataset.name,
    ...[dataset.version, dataset.rows, dataset.columns.length].map(String),
    dataset.mainColumn,
    dataset.frequency.name,
    dataset.firstDate ? period(dataset) : '',
    dataset.id,
  ]);
  return tableLines(['name', 'version', 'rows', 'columns', 'main column', 'frequency', 'period', 'id'], rows);
}

function addDatasetsCommand(program: Command): void {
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

export function addDataCommands(program: Command): void {
  const inspect = program
    .command('inspect <file>')
    .description('Show how a file would be read, and store nothing');
  addReadFlags(inspect);
  onRun<Flags, [string]>(inspect, async ({ pool }, flags, path) => {
    const inspection = await pool.run('files.inspect', sourceFile(path, readOptionsOf(flags)));
    printResult(flags, inspection, () => inspectionLines(inspection));
  });

  const importing = program
    .command('import <files...>')
    .description('Store a dataset, joining several files on date, or the runs in .volrun files')
    .option(
      '--name <name>',
      "the dataset's name, by default the file's; new data under an old name is a new version",
    );
  addReadFlags(importing);
  onRun<Flags & Named, [string[]]>(importing, async (workspace, flags, paths) => {
    const files = paths.map((path) => sourceFile(path, readOptionsOf(flags)));
    if (files.some(isRunFile)) return importRunFiles(workspace, flags, files);
    printImport(flags, await importFiles(workspace, files, flags.name));
  });

  addDatasetsCommand(program);
}
