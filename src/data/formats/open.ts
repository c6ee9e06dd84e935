import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { Context, Grid } from '../grid.ts';
import { checkLimit } from '../limits.ts';
import { openDelimited } from './delimiter.ts';
import { decodeText } from './encoding.ts';

const unsupported: [start: string, problem: string][] = [
  ['\xd0\xcf\x11\xe0', 'an old .xls workbook, or one with a password. Save it as .xlsx without a password'],
  ['\x1f\x8b', 'compressed. Unpack it first'],
  ['%PDF-', 'a PDF. Export the data as CSV or XLSX'],
];

/** Goes by the content, because downloads often have the wrong extension. */
export async function openGrid(
  bytes: Uint8Array,
  context: Context,
): Promise<{ grid: Grid; sheets?: string[] }> {
  checkLimit('bytes', bytes.length);
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (start.startsWith('PK\x03\x04')) return (await import('./xlsx.ts')).openWorkbook(bytes, context);
  if (context.options.sheet !== undefined)
    throw new InputError(`The file is not a workbook. Leave out ${mention('sheet')}.`);
  if (start.startsWith('PAR1'))
    return { grid: await (await import('./parquet.ts')).openParquet(bytes, context) };
  const problem = unsupported.find(([signature]) => start.startsWith(signature))?.[1];
  if (problem) throw new InputError(`The file is ${problem}.`);

  const text = await decodeText(bytes, context);
  if (/^\s*(<(\?xml|!doctype|html|table)|\{\s*"|\[\s*[[{])/i.test(text.slice(0, 200))) {
    throw new InputError('The file is a web page, XML or JSON, not a table. Export the data as CSV or XLSX.');
  }
  return { grid: openDelimited(text, context) };
}
