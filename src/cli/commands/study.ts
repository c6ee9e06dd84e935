import { Option, type Command } from 'commander';
import { blockLines } from '../../documents/terminal.ts';
import { DEFAULT_REPLICATIONS } from '../../engine/study/design.ts';
import { studyBlocks } from '../../views/study/sections.ts';
import { exportStudy, studyJson } from '../../workspace/study/exports.ts';
import { Study } from '../../workspace/study/study.ts';
import { STUDY_TABLES, type StudyTable } from '../../workspace/study/types.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { addMethodFlags, addModelFlags, modelRequestFrom, type Flags } from '../flags.ts';
import { showProgress } from '../follow.ts';
import { deliver, printResult, tell, writeOut, type CommonFlags } from '../output.ts';
import { onRun, onSignals } from '../session.ts';
import { parseNames, parseNumber } from '../values.ts';

interface StudyFlags extends Flags, CommonFlags {
  length: number;
  replications?: number;
  methods?: string[];
  known?: string[];
  table?: StudyTable;
  out?: string;
}

async function runStudy(workspace: Workspace, flags: StudyFlags): Promise<void> {
  const { length, replications, known, table, out } = flags;
  const { method, ...request } = modelRequestFrom(flags);
  const methods = flags.methods ?? method?.split(',');
  const study = await Study.start(workspace, { ...request, length, replications, methods, known });
  // A file that cannot be written must not come to light only after the work.
  if (out !== undefined) writeOut(out, new Uint8Array(), workspace.file, 'a');
  const stopListening = onSignals(() => study.cancel());
  tell(
    `Studying ${study.design.methods.map((own) => own.method).join(', ')}. Ctrl-C stops, and gives the figures so far.`,
  );
  const stopShowing = showProgress(() => study.state().progress);
  await study.ended;
  stopShowing();
  stopListening();

  const view = study.view();
  if (table === undefined && out === undefined)
    printResult(flags, studyJson(study), () => blockLines(studyBlocks(view)));
  else {
    for (const warning of view.warnings) tell(`warning: ${warning}`);
    deliver(
      exportStudy(study, table ?? (out?.endsWith('.json') ? 'json' : 'summary')).bytes,
      flags,
      workspace.file,
    );
  }
  if (view.status !== 'done') {
    throw new Error(
      `${view.error ?? 'The study was cancelled.'} The figures are those of the first ${view.replications} of ${study.design.replications} replications.`,
    );
  }
  if (view.performance.length === 0) throw new Error('Too few fits succeeded to give any figure.');
}

export function addStudyCommand(program: Command): void {
  const command = program
    .command('study')
    .description(
      'Measure the bias, RMSE and coverage of methods, on samples drawn with the true values in --fix',
    )
    .requiredOption('--length <n>', 'the periods in each sample', parseNumber)
    .option('--replications <n>', `the number of samples; ${DEFAULT_REPLICATIONS} by default`, parseNumber)
    .addOption(
      new Option('--methods <a,b>', "the methods to compare; the model's first by default")
        .argParser(parseNames)
        .conflicts('method'),
    )
    .option('--known <a,b>', 'parameters whose true values the methods are told', parseNames)
    .addOption(new Option('--table <name>', 'write this table as CSV').choices(STUDY_TABLES))
    .option('--out <file>', 'write the summary, or --table, to this file; everything if it ends in .json');
  addModelFlags(command);
  addMethodFlags(command, 'fit');
  onRun<StudyFlags>(command, runStudy);
}
