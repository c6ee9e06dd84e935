import { Option, type Command } from 'commander';
import { tableCsv } from '../../documents/csv.ts';
import { blockLines } from '../../documents/terminal.ts';
import { importText } from '../../views/dataset/tables.ts';
import { signatureTable } from '../../views/realized/tables.ts';
import { units } from '../../data/read-options.ts';
import {
  DEFAULT_COVERAGE,
  realizedOptionsSchema,
  type RealizedOptions,
} from '../../data/realized/options.ts';
import type { IntradayRequest } from '../../data/realized/simulated.ts';
import { InputError } from '../../engine/input-error.ts';
import type { RealizedView } from '../../workspace/realized/types.ts';
import * as realized from '../../workspace/realized/realized.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { isFile, refuseFileOptions, sourceFile } from '../data-argument.ts';
import { addReadFlags, readOptionsOf, type Flags } from '../flags.ts';
import { deliver, isSameFile, printResult, tell, type CommonFlags } from '../output.ts';
import { printImport } from '../print-import.ts';
import { onRun } from '../session.ts';
import { assignments, parseNames, parseNumber } from '../values.ts';

type Output = CommonFlags & { out?: string; name?: string };
type RealizedFlags = Flags & Output & RealizedOptions & { signature?: boolean };

function sourceOf(workspace: Workspace, data: string, flags: RealizedFlags): realized.PriceSource {
  // Here --unit is that of the result.
  const options = readOptionsOf({ ...flags, unit: undefined });
  if (isFile(workspace, data)) {
    if (flags.out !== undefined && isSameFile(flags.out, data)) {
      throw new InputError(`--out ${flags.out} is the file of prices itself. Choose another file.`);
    }
    return sourceFile(data, options);
  }
  refuseFileOptions(Object.keys(options));
  return { dataset: data };
}

function printSignature(
  { signature, notes, warnings }: RealizedView,
  flags: RealizedFlags,
  workspaceFile: string,
): void {
  if (!signature)
    throw new InputError(
      '--signature needs intraday prices with their times, but this data has one row a day.',
    );
  const table = signatureTable(signature, flags.unit ?? 'percent');
  if (flags.out !== undefined) return deliver(tableCsv(table), flags, workspaceFile);
  printResult(flags, { ...signature, notes, warnings }, () => [
    ...blockLines([table]),
    'Choose the shortest interval from which the figures are level.',
  ]);
}

async function measure(workspace: Workspace, flags: RealizedFlags, data: string): Promise<void> {
  const options = realizedOptionsSchema.strip().parse(flags);
  const view = await realized.measureRealized(workspace, sourceOf(workspace, data, flags), options);
  const { readingNotes, notes, warnings } = view;
  for (const note of [...readingNotes, ...notes]) tell(`note: ${note}`);
  for (const warning of warnings) tell(`warning: ${warning}`);
  if (flags.signature) return printSignature(view, flags, workspace.file);
  const { dataset, outcome } = await realized.storeRealized(workspace, view, flags.name);
  const stored = importText({ dataset, outcome });
  if (flags.out === undefined)
    return printResult(flags, { ...dataset, outcome, notes, warnings }, () => [stored]);
  tell(stored);
  deliver((await realized.realizedCsv(workspace, view)).bytes, flags, workspace.file);
}

export function addRealizedCommands(program: Command): void {
  const measuring = program
    .command('realized <data>')
    .description('Store daily realized measures, or trade counts, from a file or dataset of intraday prices')
    .option('--out <csv>', 'write the result to this file too')
    .option('--name <name>', 'the name of the new dataset')
    .option('--columns <a,b>', 'the prices to use; by default every asset', parseNames)
    .option('--interval <length>', "such as 30s, 5min or 1h; by default 5min, or the data's own if longer")
    .option(
      '--session <hours>',
      "such as 09:30-16:00 or 18:00-17:00, on the file's clock; by default detected",
    )
    .option('--overnight', 'add the squared overnight return to each measure')
    .option(
      '--min-coverage <share>',
      `leave a day unmeasured with prices in less than this share of the usual intervals; ${DEFAULT_COVERAGE} by default`,
      parseNumber,
    )
    .addOption(new Option('--unit <unit>', 'measures are in its square; percent by default').choices(units))
    .option('--high <column>', 'the highs, where their heading does not say so')
    .option('--low <column>', 'the lows, likewise')
    .option('--counts', 'count the trades in each interval instead')
    .addOption(
      new Option('--signature', 'show volatility by sampling interval instead, and store nothing').conflicts([
        'counts',
        'name',
      ]),
    );
  addReadFlags(measuring);
  onRun<RealizedFlags, [string]>(measuring, measure);

  const simulating = program
    .command('simulate-intraday')
    .description('Draw noisy intraday prices, and their true daily variance, from the SV model')
    .requiredOption('--length <n>', 'the number of days', parseNumber)
    .option('--interval <length>', 'the time between prices; 30s by default')
    .option(
      '--fix <name=value,...>',
      'any of mu, phi, sigma, rho and noise, for percent returns',
      assignments(parseNumber, 'phi=0.96,noise=0.08'),
    )
    .option('--seed <n>', 'the same seed gives the same prices', parseNumber)
    .option('--out <csv>', 'the file to write; standard output by default')
    .addOption(new Option('--name <name>', 'store a dataset of this name instead').conflicts('out'));
  onRun<Output & IntradayRequest & { fix?: Record<string, number> }>(simulating, async (workspace, flags) => {
    const { length, interval, fix: fixed, seed, name } = flags;
    const request = { length, interval, fixed, seed };
    if (name !== undefined)
      printImport(flags, await realized.simulateIntraday(workspace, { ...request, name }));
    else deliver((await realized.simulateIntradayCsv(workspace, request)).bytes, flags, workspace.file);
  });
}
