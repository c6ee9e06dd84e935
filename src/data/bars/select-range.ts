// The covariate `range` of a selected series, with what was used and left out in words.
import { mention } from '../../engine/mention.ts';
import { RANGE } from '../../engine/models/shared/covariates/range.ts';
import { presentRows, take } from '../arrays.ts';
import { placeOf } from '../covariates.ts';
import { findName } from '../find-name.ts';
import type { SelectedRows, Selection } from '../selection.ts';
import type { Table } from '../table.ts';
import { means } from '../vocabulary.ts';
import { counted, quoted } from '../wording.ts';
import { findBar, namesRange, type BarColumns } from './columns.ts';
import { FAULTS, trueRanges, type Bars, type Fault } from './true-range.ts';

/** No model that takes the range needs more observations than this. */
export const MIN_RANGES = 50;

export interface FoundRange {
  /** The squared true range in the square of the returns' unit, for each period. NaN where there is none. */
  values: Float64Array;
  columns: BarColumns;
  notes: string[];
}

/** Why there is no range, as a clause, and what would give one, as a sentence. */
export interface NoRange {
  cause: string;
  remedy: string;
}

const FAULT_WORDS: Record<Fault, string> = {
  missing: 'with a high or low that is blank or not above zero',
  flat: 'with the high equal to the low',
  copied: 'whose high and low only repeat the open or the closes',
  crossed: 'with the high and the low the wrong way round',
  absurd: 'with a high or low absurdly far from the close',
  foreign: 'whose high and low do not move with the series',
  partial: 'whose high and low cover only part of the period',
};
/** The last are named, since they bear most on the next forecast. */
const MAX_PLACES = 3;

const valuesOf = ({ columns }: Table, name: string | undefined): Float64Array | undefined =>
  columns.find((column) => column.name === name)?.values;

const scaleOf = ({ unit }: Selection): number => (unit === 'percent' ? 100 : 1);

/** For each row, the last before it that has a value, or -1. */
function previousRows(values: Float64Array): Int32Array {
  let last = -1;
  return Int32Array.from(values, (value, row) => {
    const previous = last;
    if (!Number.isNaN(value)) last = row;
    return previous;
  });
}

function barsOf(table: Table, selection: Selection, columns: BarColumns): Bars {
  const [name] = selection.columns;
  const [series, high, low] = [name, columns.high, columns.low].map(
    (one) => valuesOf(table, one) as Float64Array,
  );
  const isPrices = selection.values === 'prices';
  const previous = previousRows(series);
  const scale = scaleOf(selection);
  const logReturns = series.map((value, row) => {
    if (isPrices) return Math.log(value / series[previous[row]]);
    return selection.returns === 'log' ? value / scale : Math.log1p(value / scale);
  });
  // An adjusted close may pass for the bar's own when the adjustment is small, so its heading is believed.
  const isOwnClose =
    isPrices && columns.close === undefined && (!means.adjusted(name) || means.adjusted(columns.high ?? ''));
  return {
    high,
    low,
    open: valuesOf(table, columns.open),
    close: isOwnClose ? series : valuesOf(table, columns.close),
    isOwnClose,
    logReturns,
    spansBars(row) {
      if (!isPrices || previous[row] < 0) return false;
      for (let skipped = previous[row] + 1; skipped < row; skipped++) {
        if (high[skipped] > low[skipped]) return true;
      }
      return false;
    },
    isCoarse: (table.frequency.periodsPerYear ?? Infinity) <= 53,
  };
}

function fromBars(
  table: Table,
  { selection, sample, rows }: SelectedRows,
  columns: BarColumns,
): FoundRange | NoRange {
  const rangeAt = trueRanges(barsOf(table, selection, columns));
  const values = new Float64Array(rows.length).fill(NaN);
  const faulty = new Map<Fault, number[]>(FAULTS.map((fault) => [fault, []]));
  let [used, swapped, unwidened] = [0, 0, 0];
  // From the table's first row, so that a day's range is the same whatever dates are selected.
  for (let row = 0, period = 0; period < rows.length; row++) {
    const { range, fault, isSwapped, isUnwidened } = rangeAt(row);
    if (row < rows[period]) continue;
    if (fault) faulty.get(fault)?.push(row);
    else if (!Number.isNaN(sample.values[0][period])) {
      values[period] = (scaleOf(selection) * range) ** 2;
      used++;
      if (isSwapped) swapped++;
      if (isUnwidened) unwidened++;
    }
    period++;
  }

  const [high, low] = [columns.high, columns.low].map((name) => quoted(name ?? ''));
  const leftOut = [...faulty]
    .filter(([, { length }]) => length > 0)
    .map(([fault, faultRows]) => {
      const places = faultRows.slice(-MAX_PLACES).map((row) => placeOf(table, row));
      const more = faultRows.length > MAX_PLACES ? 'the last ' : '';
      const where = fault === 'absurd' || fault === 'crossed' ? ` (${more}${places.join(', ')})` : '';
      return `${counted(faultRows.length, 'period')} ${FAULT_WORDS[fault]}${where}`;
    })
    .join('; ');
  if (used < MIN_RANGES) {
    const isPartial = (faulty.get('partial')?.length ?? 0) > rows.length / 2;
    return {
      cause:
        `${high} and ${low} give a range in ${used} of ${counted(rows.length, 'period')}, and ${MIN_RANGES} are needed` +
        (leftOut && `. Left out: ${leftOut}`),
      remedy: isPartial
        ? 'Resample the daily data again, which keeps the highest high and the lowest low of each period'
        : `Choose other dates, or name other columns with ${mention('high')} and ${mention('low')}`,
    };
  }
  const scaled = columns.close === undefined ? '' : `, in the scale of ${quoted(columns.close)}`;
  const notes = [
    `Range from ${high} and ${low}${scaled}, in ${counted(used, 'period')} of ${rows.length.toLocaleString('en')}`,
    leftOut !== '' && `No range in ${leftOut}`,
    swapped > 0 && `${high} is below ${low} as a rule, so they were swapped in ${counted(swapped, 'period')}`,
    unwidened > 0 &&
      `No close in the scale of ${high} and ${low} in ${counted(unwidened, 'period')}: there the range is the larger ` +
        'of log(high/low) and the size of the return',
  ];
  return {
    values,
    columns,
    notes: notes.filter((note) => note !== false),
  };
}

/** A simulation has no prices, and gives the squared range itself. */
function fromColumn(column: Float64Array, rows: Int32Array): FoundRange | NoRange {
  const values = take(column, rows).map((value) => (value > 0 ? value : NaN));
  const used = presentRows(values).length;
  const count = `${counted(used, 'period')} of ${rows.length.toLocaleString('en')}`;
  if (used < MIN_RANGES) {
    return {
      cause: `${quoted(RANGE)} is above zero in ${count}, and ${MIN_RANGES} are needed`,
      remedy: 'Choose other dates',
    };
  }
  return {
    values,
    columns: {},
    notes: [`${quoted(RANGE)} read as the squared range, in the returns’ unit, in ${count}`],
  };
}

/** A column `range` stands in for high and low only on request, since a vendor's may be high less low. */
export function selectRange(
  table: Table,
  selected: SelectedRows,
  named: BarColumns,
  takesColumn: boolean,
): FoundRange | NoRange {
  const { selection, rows } = selected;
  const [series, ...others] = selection.columns;
  if (others.length > 0) {
    return {
      cause: `a range belongs to one series, and the selection has ${selection.columns.length}`,
      remedy: `Name one with ${mention('columns')}, or fit each alone in a batch`,
    };
  }
  if (selected.sample.unit === undefined) {
    return {
      cause: `${quoted(series)} was read as neither prices nor returns`,
      remedy: `Say what it holds with ${mention('values')}`,
    };
  }
  const names = table.columns.map(({ name }) => name);
  const exact = (name?: string): string | undefined => name && names[findName(names, name)];
  const columns = findBar(names, series, { ...named, high: exact(named.high), low: exact(named.low) });
  const naming = `Name them with ${mention('high')} and ${mention('low')}`;
  if (columns.high !== undefined) {
    if (columns.high !== columns.low) return fromBars(table, selected, columns);
    return { cause: `${quoted(columns.high)} is both the high and the low`, remedy: naming };
  }
  if (namesRange(named)) {
    const lacking = named.high === undefined ? 'high' : 'low';
    return {
      cause: `no ${lacking} was found beside ${quoted(series)}`,
      remedy: `Name it with ${mention(lacking)}`,
    };
  }
  const column = takesColumn && selection.values === 'returns' && valuesOf(table, RANGE);
  if (column) return fromColumn(column, rows);
  return { cause: `no high and low were found beside ${quoted(series)}`, remedy: naming };
}
