import type { Command } from 'commander';
import { alignedLines } from '../../documents/terminal.ts';
import { inspectedColumnsTable, qualityText } from '../../views/dataset/tables.ts';
import type { Inspection } from '../../data/describe.ts';
import { importFiles } from '../../workspace/datasets/datasets.ts';
import { isRunFile } from '../../workspace/run-files.ts';
import { sourceFile } from '../data-argument.ts';
import { addReadFlags, readOptionsOf, type Flags } from '../flags.ts';
import { printResult } from '../output.ts';
import { printImport } from '../print-import.ts';
import { onRun } from '../session.ts';
import { importRunFiles } from './library.ts';

function inspectionLines(inspection: Inspection): string[] {
  const { mainColumn, frequency, sheets, notes, quality } = inspection;
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  return [
    `Main column: ${mainColumn}`,
    `Frequency: ${frequency.name}`,
    ...(sheets ? [`Sheets: ${sheets.join(', ')}`] : []),
    '',
    ...alignedLines(inspectedColumnsTable(inspection)),
    ...section('How it was read', notes),
    ...section('Worth a look', quality.map(qualityText)),
  ];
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
  onRun<Flags & { name?: string }, [string[]]>(importing, async (workspace, flags, paths) => {
    const files = paths.map((path) => sourceFile(path, readOptionsOf(flags)));
    if (files.some(isRunFile)) return importRunFiles(workspace, flags, files);
    printImport(flags, await importFiles(workspace, files, flags.name));
  });
}
