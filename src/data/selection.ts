import { z } from 'zod';
import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import type { Sample, Unit, ValueKind } from '../engine/models/types.ts';
import { presentRows, rowsWhere, take } from './arrays.ts';
import { placeOf, selectCovariates } from './covariates.ts';
import { findName } from './find-name.ts';
import { detectFrequency } from './frequency.ts';
import { guessUnit } from './kinds.ts';
import { units, valueKinds } from './read-options.ts';
import type { Column, Table } from './table.ts';
import { formatTime, parseDateOption } from './times.ts';
import { counted, listed, quoted } from './wording.ts';

export const selectionSchema = z.strictObject({
  columns: z.array(z.string()).min(1),
  values: z.enum(valueKinds),
  returns: z.enum(['log', 'simple']),
  /** For prices, the unit to compute returns in; for returns, the unit that they are in. */
  unit: z.enum(units),
  from: z.string().optional(),
  to: z.string().optional(),
  /** The columns that the range is taken from. A run that uses it records those that were found. */
  high: z.string().optional(),
  low: z.string().optional(),
  open: z.string().optional(),
  close: z.string().optional(),
});

/** Which part of a dataset a run uses, and as what. */
export type Selection = z.infer<typeof selectionSchema>;

export interface Selected {
  selection: Selection;
  sample: Sample;
  times?: Float64Array;
  notes: string[];
}

export interface SelectedRows extends Selected {
  /** For each period of the sample, its row of the table. */
  rows: Int32Array;
}

/** Rows from `start` up to, but without, `end`. */
interface Span {
  start: number;
  end: number;
}

function chooseColumns(table: Table, wanted: string[] | undefined): Column[] {
  const names = table.columns.map((column) => column.name);
  const columns = (wanted?.length ? wanted : [table.mainColumn]).map(
    (name) => table.columns[findName(names, name)],
  );
  const repeated = columns.find((column, index) => columns.indexOf(column) !== index);
  if (repeated) throw new InputError(`The column ${quoted(repeated.name)} is named twice. Name it once.`);
  return columns;
}

function sharedKind(columns: Column[]): ValueKind {
  const [first] = columns;
  const other = columns.find((column) => column.kind !== first.kind);
  if (!other) return first.kind;
  // Counts are levels that happen to be whole.
  if (columns.every(({ kind }) => kind === 'counts' || kind === 'levels')) return 'levels';
  throw new InputError(
    `${quoted(first.name)} holds ${first.kind} but ${quoted(other.name)} holds ${other.kind}. ` +
      `Choose columns of one kind, or say what they all hold with ${mention('values')}.`,
  );
}

function sharedUnit(table: Table, columns: Column[]): Unit {
  const found = columns.map((column) => column.unit ?? guessUnit(column, table.frequency).unit);
  const other = found.findIndex((unit) => unit !== found[0]);
  if (other < 0) return found[0];
  throw new InputError(
    `${quoted(columns[0].name)} looks like ${found[0]} returns but ${quoted(columns[other].name)} like ` +
      `${found[other]} returns. Choose columns in one unit, or say which they are all in with ${mention('unit')}.`,
  );
}

function spanOf({ times, columns }: Table, { from, to }: Selection): Span {
  const length = columns[0].values.length;
  if (from === undefined && to === undefined) return { start: 0, end: length };
  if (!times)
    throw new InputError(
      `The data has no dates, so ${mention('from')} and ${mention('to')} do not apply. Leave them out.`,
    );
  const first = from === undefined ? -Infinity : parseDateOption(from, mention('from'));
  const last = to === undefined ? Infinity : parseDateOption(to, mention('to'), 'end');
  if (first > last)
    throw new InputError(`${mention('from')} ${from} is after ${mention('to')} ${to}. Swap them.`);
  const start = times.findIndex((time) => time >= first);
  const end = times.findLastIndex((time) => time <= last) + 1;
  if (start >= 0 && start < end) return { start, end };
  throw new InputError(
    `No rows lie between ${from ?? 'the start'} and ${to ?? 'the end'}: the data runs from ` +
      `${formatTime(times[0])} to ${formatTime(times[length - 1])}. Change ${mention('from')} or ${mention('to')}.`,
  );
}

/** One value for each row of the span: NaN where the price is missing or is the first. */
function returnsOf(table: Table, column: Column, { start, end }: Span, selection: Selection): Float64Array {
  const prices = column.values;
  const scale = selection.unit === 'percent' ? 100 : 1;
  const returns = new Float64Array(end - start).fill(NaN);
  let previous = prices.subarray(0, start).findLastIndex((price) => !Number.isNaN(price));
  for (let row = start; row < end; row++) {
    if (Number.isNaN(prices[row])) continue;
    if (previous >= 0) {
      const bad = prices[previous] <= 0 ? previous : prices[row] <= 0 ? row : -1;
      if (bad >= 0) {
        throw new InputError(
          `The price in column ${quoted(column.name)} ${placeOf(table, bad)} is ${prices[bad]}, and returns need ` +
            `prices above zero. If the column holds returns, use ${mention('values')} returns; ` +
            `otherwise correct the price or leave it out with ${mention('from')} or ${mention('to')}.`,
        );
      }
      const ratio = prices[row] / prices[previous];
      returns[row - start] = scale * (selection.returns === 'log' ? Math.log(ratio) : ratio - 1);
      if (!Number.isFinite(returns[row - start])) {
        throw new InputError(
          `The return of ${quoted(column.name)} ${placeOf(table, row)} is too large to compute. Check its prices.`,
        );
      }
    }
    previous = row;
  }
  return returns;
}

function checkCounts(table: Table, column: Column, { start, end }: Span): void {
  const offset = column.values.subarray(start, end).findIndex((value) => value < 0 || value % 1 > 0);
  if (offset < 0) return;
  throw new InputError(
    `The value in column ${quoted(column.name)} ${placeOf(table, start + offset)} is ` +
      `${column.values[start + offset]}, but counts are whole numbers from zero. Correct it, or change ${mention('values')}.`,
  );
}

function missingNotes(column: Column, { start, end }: Span, kind: ValueKind): string[] {
  const present = presentRows(column.values.subarray(start, end));
  const span = kind === 'prices' ? present[present.length - 1] - present[0] + 1 : end - start;
  if (span === present.length) return [];
  const effect =
    kind === 'prices' ? 'skipped; the next return spans each gap' : 'kept as missing observations';
  return [`${quoted(column.name)}: ${counted(span - present.length, 'missing value')} ${effect}`];
}

function treatment({ columns, values, returns, unit }: Selection): string {
  if (values === 'prices')
    return `${listed(columns)} read as prices and turned into ${unit} ${returns} returns`;
  return `${listed(columns)} read as ${values === 'returns' ? `${unit} returns` : values}`;
}

/** Completes a selection with its defaults and applies it. Only the selected rows have to be valid. */
export function selectRows(table: Table, partial: Partial<Selection>, covariates: string[]): SelectedRows {
  const columns = chooseColumns(table, partial.columns);
  const kind = partial.values ?? sharedKind(columns);
  const selection: Selection = {
    columns: columns.map((column) => column.name),
    values: kind,
    returns: partial.returns ?? 'log',
    unit: partial.unit ?? (kind === 'returns' ? sharedUnit(table, columns) : 'percent'),
    ...(partial.from !== undefined && { from: partial.from }),
    ...(partial.to !== undefined && { to: partial.to }),
  };
  const span = spanOf(table, selection);
  const series = columns.map((column) => {
    if (kind === 'counts') checkCounts(table, column, span);
    const values =
      kind === 'prices'
        ? returnsOf(table, column, span, selection)
        : column.values.subarray(span.start, span.end);
    if (values.every(Number.isNaN)) {
      throw new InputError(
        `The column ${quoted(column.name)} has no ${kind === 'prices' ? 'returns' : 'values'} in the selected ` +
          `range. Choose another column, or widen ${mention('from')} and ${mention('to')}.`,
      );
    }
    return values;
  });
  const rows = rowsWhere(
    span.end - span.start,
    (row) => kind !== 'prices' || series.some((values) => !Number.isNaN(values[row])),
  );
  const times = table.times && take(table.times.subarray(span.start), rows);
  // A weekly price in a daily table, or one asset's trades among many, has a pace of its own.
  const isSparse = rows.length < 0.9 * (rows[rows.length - 1] - rows[0] + 1);
  const { periodsPerYear } = isSparse ? detectFrequency(times) : table.frequency;

  const notes = [treatment(selection), ...columns.flatMap((column) => missingNotes(column, span, kind))];
  const repeats = times ? rowsWhere(times.length, (row) => times[row] === times[row - 1]).length : 0;
  if (repeats > 0) {
    notes.push(
      `${counted(repeats, 'row')} with a repeated date kept; ${mention('duplicates')} last would drop them`,
    );
  }
  const sample: Sample = {
    names: selection.columns,
    values: series.map((values) => take(values, rows)),
    ...((kind === 'prices' || kind === 'returns') && { unit: selection.unit }),
    ...(periodsPerYear !== undefined && { periodsPerYear }),
  };
  const tableRows = rows.map((row) => span.start + row);
  if (covariates.length > 0) {
    const beside = selectCovariates(table, covariates, tableRows);
    sample.covariates = beside.covariates;
    notes.push(...beside.notes);
  }
  return { selection, sample, ...(times && { times }), notes, rows: tableRows };
}

/** The series and the named covariates, without the range. For all that a model reads, see `selectFor`. */
export function select(table: Table, partial: Partial<Selection> = {}, covariates: string[] = []): Selected {
  const { selection, sample, times, notes } = selectRows(table, partial, covariates);
  return { selection, sample, ...(times && { times }), notes };
}
