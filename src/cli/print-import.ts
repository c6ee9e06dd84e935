import { importText, qualityText } from '../views/dataset/tables.ts';
import type { ImportResult } from '../workspace/datasets/types.ts';
import { printResult, tell, type CommonFlags } from './output.ts';

const MAX_PRINTED_FLAGS = 10;

export function tellRemarks({ notes, quality }: Pick<ImportResult, 'notes' | 'quality'>): void {
  for (const note of notes) tell(`note: ${note}`);
  for (const flag of quality.slice(0, MAX_PRINTED_FLAGS)) tell(`check: ${qualityText(flag)}`);
  const unprinted = quality.length - MAX_PRINTED_FLAGS;
  if (unprinted > 0) tell(`check: and ${unprinted} more, which "volscope inspect" lists.`);
}

export function printImport(flags: CommonFlags, result: ImportResult): void {
  const { dataset, ...rest } = result;
  tellRemarks(result);
  printResult(flags, { ...dataset, ...rest }, () => [importText(result)]);
}
