import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { Cell } from '../grid.ts';
import type { DecimalMark } from '../read-options.ts';
import { quoted } from '../wording.ts';
import { textOf } from './cell-kind.ts';
import { isMissingMark, Marks, parseNumber } from './number-cell.ts';

export interface Example {
  row: number;
  text: string;
}

/** Codes that stand for a missing value when they lie far below all else. */
const MISSING_CODES = [-99, -99.9, -999, -999.9, -999.99, -9999, -9999.99, -99999, -999999];
/** Research databases give the reason for a missing decimal return, which cannot itself be below -1. */
const RETURN_CODES = [-44, -55, -66, -77, -88];
/** This one always does; the second spelling is its single-precision twin. */
const CERTAIN_CODES = [-99.99, Math.fround(-99.99)];

/** Collects a column's numbers a row at a time. Marks in doubt are settled at the end, from the whole file. */
export class NumberColumn {
  readonly name: string;
  numbers = 0;
  percents = 0;
  /** The first cell with each kind of `Marks`. */
  readonly firstWith: (Example | undefined)[] = [];
  readonly unreadable = { count: 0, examples: [] as Example[], withDigits: undefined as Example | undefined };
  private firstWithoutPercent?: Example;
  private length = 0;
  private readonly cells: Float64Array;
  private readonly marks: Uint8Array;
  private readonly missing: Set<string>;

  constructor(name: string, capacity: number, missing: Set<string>) {
    this.name = name;
    this.cells = new Float64Array(capacity);
    this.marks = new Uint8Array(capacity);
    this.missing = missing;
  }

  get values(): Float64Array {
    return this.cells.subarray(0, this.length);
  }

  add(cell: Cell, row: number): void {
    const at = this.length++;
    this.cells[at] = NaN;
    if (cell === '' || (this.missing.size > 0 && this.isDeclaredMissing(textOf(cell)))) return;
    if (typeof cell === 'number') {
      this.cells[at] = cell;
      this.numbers++;
      return;
    }
    const text = textOf(cell);
    const parsed = parseNumber(text);
    if (!parsed) return this.addUnreadable({ row, text });
    this.cells[at] = parsed.value;
    this.marks[at] = parsed.marks;
    this.numbers++;
    this.firstWith[parsed.marks] ??= { row, text };
    if (parsed.percent) this.percents++;
    else if (parsed.value !== 0 && parsed.value > -99) this.firstWithoutPercent ??= { row, text };
  }

  /** `--missing 0` also covers `0.00`. */
  private isDeclaredMissing(text: string): boolean {
    return this.missing.has(text) || this.missing.has(String(parseNumber(text)?.value ?? text));
  }

  private addUnreadable(example: Example): void {
    if (isMissingMark(example.text)) return;
    if (this.unreadable.count++ < 5) this.unreadable.examples.push(example);
    if (/\d/.test(example.text)) this.unreadable.withDigits ??= example;
  }

  describe({ row, text }: Example): string {
    return `Row ${row}, column ${quoted(this.name)}: ${quoted(text)}`;
  }

  /** The decimal mark that this column's own cells prove, if any. */
  provenMark(): DecimalMark | undefined {
    const [point, comma] = [this.firstWith[Marks.point], this.firstWith[Marks.comma]];
    if (point && comma) {
      throw new InputError(
        `${this.describe(comma)} has a decimal comma, but ${quoted(point.text)} in row ${point.row} has a ` +
          `decimal point. Correct one of them, or have it read as missing with ${mention('missing')}.`,
      );
    }
    if (point || comma) return point ? 'point' : 'comma';
    return undefined;
  }

  /** Unmarked neighbours tell what a mark in doubt is: 998 is followed by 1.002 thousand, and 2 by 2.125. */
  markFromNeighbours(): DecimalMark | undefined {
    const { values, marks } = this;
    const votes = new Set<DecimalMark>();
    for (let i = 1; i < values.length; i++) {
      if (marks[i] > Marks.comma === marks[i - 1] > Marks.comma) continue;
      const [doubtful, sure] = marks[i] > Marks.comma ? [i, i - 1] : [i - 1, i];
      const ratio = Math.abs(values[sure] / values[doubtful]);
      if (!(ratio > 0.1 && ratio < 1e4) || (ratio > 10 && ratio < 100)) continue;
      votes.add(ratio < 100 === (marks[doubtful] === Marks.pointInDoubt) ? 'point' : 'comma');
    }
    return votes.size === 1 ? [...votes][0] : undefined;
  }

  applyMark(mark: DecimalMark): void {
    const contrary = this.firstWith[mark === 'point' ? Marks.comma : Marks.point];
    if (contrary) {
      throw new InputError(
        `${this.describe(contrary)} is not a number with a decimal ${mark}. Change ${mention('decimal')}.`,
      );
    }
    const grouping = mark === 'point' ? Marks.commaInDoubt : Marks.pointInDoubt;
    if (!this.firstWith[grouping]) return;
    for (let i = 0; i < this.length; i++) {
      if (this.marks[i] === grouping) this.cells[i] = Math.round(this.cells[i] * 1000);
    }
  }

  checkPercentSigns(): void {
    if (this.percents === 0 || !this.firstWithoutPercent) return;
    throw new InputError(
      `${this.describe(this.firstWithoutPercent)} has no percent sign, but other cells in the column have one, ` +
        'so its unit is unclear. Write them all alike.',
    );
  }

  /** Turns codes such as -99.99 into missing values, and returns each that it found. */
  clearMissingCodes(): number[] {
    const { values } = this;
    let lowest = 0;
    const suspects: number[] = [];
    const reasons: number[] = [];
    for (let i = 0; i < values.length; i++) {
      if (!(values[i] < 0)) continue;
      if (values[i] <= -99 && [...CERTAIN_CODES, ...MISSING_CODES].includes(values[i])) suspects.push(i);
      else if (RETURN_CODES.includes(values[i])) reasons.push(i);
      else lowest = Math.min(lowest, values[i]);
    }
    const hasReasons = lowest < 0 && lowest >= -1;
    if (!hasReasons) for (const i of reasons) lowest = Math.min(lowest, values[i]);
    const codes = suspects
      .filter((i) => CERTAIN_CODES.includes(values[i]) || values[i] < 2 * lowest)
      .concat(hasReasons ? reasons : []);
    const found = codes.map((i) => Number(values[i].toFixed(2)));
    for (const i of codes) values[i] = NaN;
    return found;
  }
}
