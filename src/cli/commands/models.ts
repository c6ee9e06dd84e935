import { Option, type Command } from 'commander';
import { listLines } from '../../documents/terminal.ts';
import { optionFlag } from '../../engine/mention.ts';
import { findModel } from '../../engine/models/catalogue.ts';
import { describePrior } from '../../engine/models/priors.ts';
import type { OptionDefinition } from '../../engine/models/types.ts';
import { simulateCsv, simulateDataset } from '../../workspace/datasets/datasets.ts';
import { describeModel, listModels } from '../../workspace/models/models.ts';
import type { ModelDescription, ModelSummary } from '../../workspace/models/types.ts';
import { addModelFlags, addModelOptionFlags, modelRequestFrom, type Flags } from '../flags.ts';
import { deliver, printResult } from '../output.ts';
import { printImport } from '../print-import.ts';
import { onRun } from '../session.ts';
import { parseNumber } from '../values.ts';

function usage(definition: OptionDefinition): string {
  const flag = optionFlag(definition.name);
  if (definition.type === 'flag') return flag;
  if (definition.type === 'columns') return `${flag} COLUMNS`;
  if (definition.type === 'models') return `${flag} MODELS`;
  if (definition.type === 'choice')
    return `${flag} ${definition.choices.map(({ value }) => value).join('|')}`;
  return `${flag} ${definition.default ?? 'N'}`;
}

function modelLines({
  name,
  label,
  summary,
  series,
  options,
  methods,
  parameters,
}: ModelSummary & ModelDescription): string[] {
  const rows = parameters.map((parameter) => [
    parameter.name,
    parameter.prior ? describePrior(parameter, parameter.prior) : '',
    parameter.meaning,
  ]);
  const details = [
    summary,
    `Series: ${series.max > 1 ? `${series.min} to ${series.max}` : 1}`,
    `Options: ${options.map(usage).join('  ') || 'none'}`,
    ...methods.flatMap((method) => [
      ['--method ' + method.name, ...method.settings.map(usage)].join('  '),
      `  ${method.summary}`,
    ]),
    ...listLines(['Parameter', 'Default prior', 'Meaning'], rows),
  ];
  return [`${name}: ${label}`, ...details.map((line) => `  ${line}`)];
}

export function addModelCommands(program: Command): void {
  const listing = program
    .command('models')
    .description('List the models with their options, methods and parameters');
  addModelOptionFlags(listing);
  onRun<Flags>(listing, (_workspace, flags) => {
    const { model, options = {} } = modelRequestFrom(flags);
    const wantsOne = model !== undefined || Object.keys(options).length > 0;
    const entries = listModels()
      .filter(({ name }) => !wantsOne || name === findModel(model).name)
      .map((entry) => ({ ...entry, ...describeModel({ model: entry.name, options }) }));
    printResult(flags, entries, () => entries.flatMap((entry) => ['', ...modelLines(entry)]).slice(1));
  });

  const simulate = program
    .command('simulate')
    .description('Draw data and true states from a model whose parameters are given with --fix')
    .requiredOption('--length <n>', 'the number of periods', parseNumber)
    .option('--out <csv>', 'the file to write; standard output by default')
    .addOption(new Option('--name <name>', 'store a dataset of this name instead').conflicts('out'));
  addModelFlags(simulate);
  onRun<Flags & { length: number; out?: string; name?: string }>(simulate, async (workspace, flags) => {
    const request = { ...modelRequestFrom(flags), length: flags.length };
    if (flags.name !== undefined)
      printImport(flags, await simulateDataset(workspace, { ...request, name: flags.name }));
    else deliver((await simulateCsv(workspace, request)).bytes, flags, workspace.file);
  });
}
