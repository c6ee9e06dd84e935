import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { Context } from '../grid.ts';
import type { QualityFlag } from '../quality.ts';
import type { DecimalMark } from '../read-options.ts';
import { counted, listed, quoted } from '../wording.ts';
import { Marks } from './number-cell.ts';
import type { NumberColumn } from './number-column.ts';

const doubtfulCell = ({ firstWith }: NumberColumn): NumberColumn['firstWith'][number] =>
  firstWith[Marks.commaInDoubt] ?? firstWith[Marks.pointInDoubt];

/** Without proof, `1.234` is a decimal in a comma-separated file, or where big numbers go ungrouped. */
function customaryMark(columns: NumberColumn[], delimiter: string | undefined): DecimalMark | undefined {
  // No country that writes these scripts has a decimal comma.
  if (columns.some(({ name }) => /[\u3040-\u9fff\uac00-\ud7a3]/.test(name))) return 'point';
  // Nor does one that sets these signs directly before the digits.
  if (delimiter !== ';' && columns.some((column) => /^[$£¥₹₩]\d/.test(doubtfulCell(column)?.text ?? '')))
    return 'point';
  if (delimiter === ';' || columns.some((column) => column.firstWith[Marks.commaInDoubt])) return undefined;
  const isUngrouped = (column: NumberColumn): boolean =>
    !doubtfulCell(column) && column.values.some((value) => value >= 1000);
  return delimiter === ',' || columns.some(isUngrouped) ? 'point' : undefined;
}

function settleMarks(columns: NumberColumn[], delimiter: string | undefined, context: Context): void {
  const given = context.options.decimal;
  const proven = columns.map((column) => given ?? column.provenMark());
  const own = columns.map((column, i) => proven[i] ?? (doubtfulCell(column) && column.markFromNeighbours()));
  const only = (marks: (DecimalMark | undefined)[]): DecimalMark | undefined => {
    const distinct = new Set(marks.filter(Boolean));
    return distinct.size === 1 ? [...distinct][0] : undefined;
  };
  const shared = only(proven);
  const fallback = own.some(Boolean) ? only(own) : customaryMark(columns, delimiter);
  const used = columns.map((column, i) => {
    const doubt = doubtfulCell(column);
    const mark = proven[i] ?? (doubt && (shared ?? own[i] ?? fallback));
    if (mark) column.applyMark(mark);
    else if (doubt) {
      throw new InputError(
        `${column.describe(doubt)} could have decimals or a thousands mark, and no other cell settles it. ` +
          `Name the decimal mark with ${mention('decimal')} point or ${mention('decimal')} comma.`,
      );
    }
    return mark;
  });
  const mark = only(used);
  if (mark) {
    context.guesses.decimal = mark;
    context.notes.push(`Numbers read with a decimal ${mark}`);
  } else if (used.includes('comma')) {
    const names = columns.filter((_, i) => used[i] === 'comma').map((column) => column.name);
    context.notes.push(`Numbers read with a decimal comma in ${listed(names)}, and a point elsewhere`);
  }
}

/** Decides what dots and commas mean, clears codes for missing values, and flags the cells that are no numbers. */
export function settleNumbers(
  columns: NumberColumn[],
  delimiter: string | undefined,
  context: Context,
): QualityFlag[] {
  settleMarks(columns, delimiter, context);
  for (const column of columns) column.checkPercentSigns();
  const codes = columns.flatMap((column) => column.clearMissingCodes());
  if (codes.length > 0) {
    context.notes.push(
      `${counted(codes.length, 'cell')} of ${[...new Set(codes)].join(' or ')} read as missing`,
    );
  }
  const flawed = columns.filter(({ unreadable }) => unreadable.count > 0);
  if (flawed.length > 0) {
    const total = flawed.reduce((sum, { unreadable }) => sum + unreadable.count, 0);
    const first = flawed[0].describe(flawed[0].unreadable.examples[0]);
    context.notes.push(`${counted(total, 'cell')} of text among the numbers read as missing. ${first}`);
  }
  return flawed.map(({ name, unreadable: { count, examples } }) => ({
    kind: 'unreadable',
    column: name,
    count,
    message: `${counted(count, 'cell')} of text, such as ${quoted(examples[0].text)}, read as missing.`,
    examples: examples.map(({ row }) => `row ${row}`),
  }));
}
