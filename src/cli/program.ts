import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { isInputError } from '../engine/input-error.ts';
import { VERSION } from '../workspace/version.ts';
import { addBatchCommands } from './commands/batch.ts';
import { addCompareCommand } from './commands/compare.ts';
import { addDataCommands } from './commands/data.ts';
import { addDatasetsCommand } from './commands/datasets.ts';
import { addExportCommand } from './commands/export.ts';
import { addExtendCommand } from './commands/extend.ts';
import { addFitCommands } from './commands/fit.ts';
import { addForecastCommand } from './commands/forecast.ts';
import { addLibraryCommands } from './commands/library.ts';
import { addModelCommands } from './commands/models.ts';
import { addRealizedCommands } from './commands/realized.ts';
import { addReportCommand } from './commands/report.ts';
import { addRunCommands } from './commands/runs.ts';
import { addServeCommand } from './commands/serve.ts';
import { addStudyCommand } from './commands/study.ts';
import { addWorkspaceCommands } from './commands/workspace.ts';
import { tell } from './output.ts';

export const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

export function createProgram(): Command {
  const program = new Command('volscope')
    .description('An offline workstation for stochastic-volatility models.')
    .version(VERSION)
    .option('--workspace <file>', 'the workspace; by default VOLSCOPE_WORKSPACE, or one in your data folder')
    .option('--json', 'print the result as JSON')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see how the command is used.')
    .exitOverride();
  for (const add of [
    addDataCommands,
    addDatasetsCommand,
    addRealizedCommands,
    addFitCommands,
    addBatchCommands,
    addForecastCommand,
    addModelCommands,
    addLibraryCommands,
    addRunCommands,
    addExportCommand,
    addExtendCommand,
    addCompareCommand,
    addStudyCommand,
    addReportCommand,
    addWorkspaceCommands,
    addServeCommand,
  ])
    add(program);
  return program;
}

/** Runs the command that these words give, and returns its exit status. */
export async function runCommand(words: string[]): Promise<number> {
  try {
    await createProgram().parseAsync(words, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    tell(`error: ${error instanceof Error ? error.message : error}`);
    if (process.env.VOLSCOPE_DEBUG) tell(inspect(error));
    return isInputError(error) ? EXIT_BAD_INPUT : EXIT_FAILURE;
  }
}
