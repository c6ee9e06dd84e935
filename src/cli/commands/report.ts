import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../engine/input-error.ts';
import { reportFormats, sectionNames, type ReportFormat } from '../../views/report/choices.ts';
import { writeReport } from '../../workspace/reports/reports.ts';
import { deliver, tell } from '../output.ts';
import { onRun } from '../session.ts';

const extensions = reportFormats.map((format) => `.${format}`).join(', ');

function formatOf(file: string): ReportFormat {
  const format = reportFormats.find((candidate) => `.${candidate}` === extname(file).toLowerCase());
  if (format) return format;
  throw new InputError(`--out ${file} does not name a report's format. End it in one of ${extensions}.`);
}

export function addReportCommand(program: Command): void {
  onRun<{ out: string; title?: string; sections?: string; commonPeriod?: boolean }, [string[]]>(
    program
      .command('report <runs...>')
      .description('Write a report of one fit or backtest, or of several compared')
      .requiredOption('--out <file>', `the file to write: ${extensions}`)
      .option('--title <text>', 'by default, the model and the dataset')
      .option('--sections <a,b>', `some of ${sectionNames.join(', ')}; all by default`)
      .option('--common-period', 'compare backtests on the periods that all of them forecast'),
    async (workspace, flags, runs) => {
      const { out, title, commonPeriod } = flags;
      const sections = flags.sections
        ?.split(',')
        .map((name) => name.trim())
        .filter(Boolean);
      const { bytes, warnings } = await writeReport(workspace, {
        runs,
        title,
        sections,
        commonPeriod,
        format: formatOf(out),
      });
      for (const warning of warnings) tell(`warning: ${warning}`);
      deliver(bytes, flags, workspace.file);
    },
  );
}
