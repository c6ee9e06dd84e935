import type { QualityFlag } from '../data/quality.ts';
import { counted } from '../data/wording.ts';
import type { ImportResult } from '../workspace/datasets/types.ts';
import { period, printResult, tell, type CommonFlags } from './output.ts';

const MAX_PRINTED_FLAGS = 10;

export function qualityText({ column, message, examples, count }: QualityFlag): string {
  const where =
    examples.length === 0 ? '' : ` See ${examples.join(', ')}${count > examples.length ? ', ...' : '.'}`;
  return `${column === undefined ? '' : `${column}: `}${message}${where}`;
}

export function tellRemarks({ notes, quality }: Pick<ImportResult, 'notes' | 'quality'>): void {
  for (const note of notes) tell(`note: ${note}`);
  for (const flag of quality.slice(0, MAX_PRINTED_FLAGS)) tell(`check: ${qualityText(flag)}`);
  const unprinted = quality.length - MAX_PRINTED_FLAGS;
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
