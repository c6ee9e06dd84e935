import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { extent } from '../arrays.ts';
import { kindOf, textOf } from '../cells/cell-kind.ts';
import { Form, type ParsedDate } from '../cells/date-cell.ts';
import { DateColumn } from '../cells/date-column.ts';
import { LabelColumn } from '../cells/label-column.ts';
import { NumberColumn } from '../cells/number-column.ts';
import type { Cell, Context, Row } from '../grid.ts';
import { means } from '../vocabulary.ts';
import { counted, quoted } from '../wording.ts';
import type { Layout } from './layout.ts';
import type { Block } from './roles.ts';
import { rowDate, rowDateText } from './row-date.ts';

/** Where the rows carry on after a title or a repeated header. Only the dates can tell if it is the same table. */
export interface Seam {
  /** How many rows of data come before it. */
  index: number;
  row: number;
}

/** The table is taken to have ended after this many rows without data. */
const MAX_STRAY_ROWS = 1000;

const lineOf = ({ cells }: Row): string => quoted(cells.map(textOf).join(' ').trim());

const digitCount = (date: ParsedDate | undefined): number => String(Math.trunc(date?.code ?? 0)).length;

/** Takes a grid's rows one by one, and sorts them into data, stray lines, a footer and any table below. */
export class BlockReader {
  readonly dates?: DateColumn;
  readonly numbers: NumberColumn[];
  readonly labels: LabelColumn[];
  readonly seams: Seam[] = [];
  length = 0;
  isOpen = true;
  private readonly layout: Layout;
  private readonly block: Block;
  private readonly context: Context;
  private readonly own: number[];
  /** Rows since the last one of data. */
  private strays: Row[] = [];
  private lastRow = 0;
  private lastDate?: ParsedDate;
  private readonly tallies = new Map<string, { count: number; first: string }>();

  constructor(layout: Layout, block: Block, context: Context) {
    const { names, grid } = layout;
    const missing = new Set(context.options.missing?.split('|').map((mark) => mark.trim()));
    this.layout = layout;
    this.block = block;
    this.context = context;
    this.dates = block.date && new DateColumn(names[block.date.column], grid.maxRows);
    this.numbers = block.values.map((i) => new NumberColumn(names[i], grid.maxRows, missing));
    this.labels = block.labels.map((i) => new LabelColumn(names[i], grid.maxRows));
    this.own =
      layout.blocks.length > 1 && block.date ? [block.date.column, ...block.values] : names.map((_, i) => i);
  }

  add(cells: Cell[], number: number): void {
    const { date: source } = this.block;
    const { grid, usualLength } = this.layout;
    const date = source && rowDate(cells, source);
    if (!date && this.own.every((i) => (cells[i] ?? '') === '')) {
      // Parquet has no blank lines, only missing values.
      if (grid.hasHeader && !source) this.store(cells, number, undefined);
      return;
    }
    const isLone = grid.delimiter !== undefined && cells.length === 1 && usualLength > 1;
    const isData = source
      ? date !== undefined &&
        (date.form !== Form.number || this.hasNumber(cells) || cells.length === usualLength)
      : this.isUndatedData(cells);
    if (
      !isData ||
      (isLone && (this.strays.length > 0 || number > this.lastRow + 1 || number === grid.maxRows))
    ) {
      this.isOpen = this.strays.push({ cells, number }) < MAX_STRAY_ROWS;
      return;
    }
    if (this.strays.length > 0) this.settleStrays(number, date);
    else if (number > this.lastRow + 1 && this.length > 0 && !source)
      this.tally('blank row', 'skipped', `row ${number - 1}`);
    if (this.isOpen && this.checkLength(cells, number)) this.store(cells, number, date);
  }

  /** Adds a note for each kind of row that was altered or left out. */
  finish(): void {
    const { notes } = this.context;
    const [first] = this.strays;
    if (first && this.length === 0) this.refuseDate(first);
    if (first && this.strays.length >= MAX_STRAY_ROWS) this.checkDates(this.strays.slice(0, 1), /\d/);
    // Directly below the data, something like a date beside numbers is a broken row and no footer.
    if (first?.number === this.lastRow + 1) this.checkDates([first], /^\d+\W+\w+\W+\d|^\d{5}/);
    if (first) notes.push(`Rows from ${first.number} on are not data and were left out: ${lineOf(first)}`);
    for (const [what, { count, first: example }] of this.tallies) {
      const [noun, fate] = what.split('|');
      notes.push(`${counted(count, noun)} ${fate} (first at ${example})`);
    }
  }

  private store(cells: Cell[], row: number, date: ParsedDate | undefined): void {
    const { values, labels } = this.block;
    if (date) this.dates?.add(date, row);
    for (let i = 0; i < values.length; i++) this.numbers[i].add(cells[values[i]] ?? '', row);
    for (let i = 0; i < labels.length; i++) this.labels[i].add(cells[labels[i]] ?? '');
    this.length++;
    this.lastRow = row;
    this.lastDate = date;
  }

  private tally(noun: string, fate: string, first: string): void {
    const key = `${noun}|${fate}`;
    this.tallies.set(key, {
      first,
      ...this.tallies.get(key),
      count: (this.tallies.get(key)?.count ?? 0) + 1,
    });
  }

  private hasNumber(cells: Cell[]): boolean {
    return this.block.values.some((i) => kindOf(cells[i]) === 'number');
  }

  private isUndatedData(cells: Cell[]): boolean {
    const { values, labels } = this.block;
    const isLabelled = !labels.includes(0) && kindOf(cells[0]) === 'text';
    return !isLabelled && (this.hasNumber(cells) || values.every((i) => kindOf(cells[i]) === 'missing'));
  }

  /** Cells are missing, or a steady column ends in a stump such as 40 after 4062.25. */
  private isCutShort(cells: Cell[]): boolean {
    const { names, usualLength } = this.layout;
    if (cells.length < Math.min(usualLength, names.length)) return true;
    const column = this.numbers[this.block.values.indexOf(cells.length - 1)];
    if (!column || this.length < 5 || !/^\d+$/.test(textOf(cells.at(-1)))) return false;
    const [low, high] = extent(column.values.subarray(-5));
    return high < 1.25 * low && Number(cells.at(-1)) < low / 7 && !means.quantity(column.name);
  }

  /** Checks the row's number of cells, and returns false if the row is to be left out. */
  private checkLength(cells: Cell[], row: number): boolean {
    const { grid, names, usualLength } = this.layout;
    if (row === grid.maxRows && grid.endsAbruptly && this.isCutShort(cells)) {
      this.context.notes.push(
        `The last row, ${row}, is cut short and was left out: ${lineOf({ cells, number: row })}`,
      );
      return false;
    }
    if (cells.length === usualLength && usualLength <= names.length) return true;
    const extra = cells.slice(names.length).filter((cell) => cell !== '');
    if (extra.length > 0 && grid.delimiter !== undefined && extra.some((cell) => kindOf(cell) === 'number')) {
      throw new InputError(
        `Row ${row} has ${cells.length} cells, but the table has ${counted(names.length, 'column')}. ` +
          'Put quotation marks around any cell that holds the separator, or remove the extra cells.',
      );
    }
    if (extra.length > 0) this.tally('remark', 'beside the table left out', `row ${row}`);
    if (grid.delimiter === undefined || cells.length >= Math.min(usualLength, names.length)) return true;
    // Such as "0.24 Dividend" under the date of a price.
    if (
      this.dates &&
      !this.hasNumber(cells) &&
      this.block.values.some((i) => /\p{L}{4}/u.test(textOf(cells[i])))
    ) {
      this.tally('row', 'with only a remark skipped', `row ${row}: ${lineOf({ cells, number: row })}`);
      return false;
    }

    if (grid.delimiter[0] === ' ' && this.hasNumber(cells)) {
      throw new InputError(
        `Row ${row} has only ${counted(cells.length, 'cell')}, and spaces do not show which are missing. Write NA in them.`,
      );
    }
    this.tally('short row', 'filled up on the right with missing values', `row ${row}`);
    return true;
  }

  private refuseDate({ cells, number }: Row): never {
    const source = this.block.date;
    const text = source && rowDateText(cells, source);
    throw new InputError(
      `Row ${number}, column ${quoted(this.layout.names[source?.column ?? 0])}: ` +
        `${text ? `${quoted(text)} is not a date` : 'the date is missing'}. ` +
        `Correct or remove the row, or choose another ${mention('dateColumn')}.`,
    );
  }

  /** Numbers beside a broken date must not be dropped as if they were a comment. */
  private checkDates(rows: Row[], suspect: RegExp): void {
    const source = this.block.date;
    const broken =
      source && rows.find(({ cells }) => this.hasNumber(cells) && suspect.test(rowDateText(cells, source)));
    if (broken) this.refuseDate(broken);
  }

  private isHeader({ cells }: Row): boolean {
    return this.layout.header.rows.some(
      (header) => header.cells.map(textOf).join() === cells.map(textOf).join(),
    );
  }

  private holdsHeadings({ cells }: Row, isSetOff: boolean): boolean {
    const { values, date } = this.block;
    const words = values.filter((i) => kindOf(cells[i]) === 'text').length;
    if (words === 0 || this.hasNumber(cells)) return false;
    const namesDate =
      date !== undefined &&
      /^\D{1,20}$/.test(textOf(cells[date.column])) &&
      means.date(textOf(cells[date.column]));
    return (
      namesDate ||
      (words >= values.length / 2 && (isSetOff || words > 1 || (values[0] > 0 && cells[0] === '')))
    );
  }

  /** Data follows some other rows: they are stray lines, or the top of another table. */
  private settleStrays(next: number, date: ParsedDate | undefined): void {
    const { strays } = this;
    const isSetOff = next - this.lastRow > strays.length + 1;
    const repeatsHeader = strays.some((row) => this.isHeader(row));
    // As when years follow a table of YYYYMM.
    const changesScale = date?.form === Form.number && digitCount(date) !== digitCount(this.lastDate);
    const isAnother = repeatsHeader
      ? changesScale || (!date && (isSetOff || strays.length > 1))
      : strays.some((row) => this.holdsHeadings(row, isSetOff)) || (isSetOff && (changesScale || !date));
    if (isAnother && this.length > 0) {
      this.context.notes.push(
        `Another table starts at row ${strays[0].number} and was left out; ${mention('headerRow')} reads it instead`,
      );
      this.isOpen = false;
    } else {
      if (!repeatsHeader) this.checkDates(strays, /\d|^\W*$|^n\W?a\w?$|^null$/i);
      if (date && (repeatsHeader || isSetOff)) this.seams.push({ index: this.length, row: strays[0].number });
      for (const stray of strays) {
        const isComment = this.isHeader(stray) || /^#/.test(textOf(stray.cells[0]));
        if (!date && !isComment) this.store(stray.cells, stray.number, undefined);
        else this.tally('row', 'without data skipped', `row ${stray.number}: ${lineOf(stray)}`);
      }
    }
    this.strays = [];
  }
}
