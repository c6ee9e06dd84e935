import { extremeRows } from '../data/decimate.ts';
import {
  describeReading,
  describeReturns,
  type Inspection,
  type ReturnStatistics,
} from '../data/describe.ts';
import { findName } from '../data/find-name.ts';
import type { QualityFlag } from '../data/quality.ts';
import type { Reading } from '../data/read-file.ts';
import { select } from '../data/selection.ts';
import type { Column, Frequency, Table } from '../data/table.ts';
import { formatTime, hasClock } from '../data/times.ts';
import { isInputError } from '../engine/input-error.ts';

/** Points to draw. A very long series is thinned, keeping its extremes. */
export interface ChartPoints {
  /** Times, or row numbers from 1 where the data has no dates. */
  positions: Float64Array;
  values: Float64Array;
}

export interface ColumnDetail extends Omit<Column, 'values'> {
  points: ChartPoints;
  /** For prices: their log returns in percent. */
  returnPoints?: ChartPoints;
  /** Of the returns, for prices; absent where a price at or below zero prevents them. */
  statistics?: ReturnStatistics;
  /** The flags on this column and on the dates. */
  quality: QualityFlag[];
}

/** A table as the Data screen shows it, before or after import. */
export interface TableView {
  inspection: Inspection;
  rows: number;
  frequency: Frequency;
  dated: boolean;
  /** The oldest rows, with a value for each of `inspection.columns`; null where it is missing. */
  firstRows: { date?: string; values: (number | null)[] }[];
  column: ColumnDetail;
}

const FIRST_ROWS = 12;
/** Two points for each stretch, with the first and last row, make at most 50,000 points. */
const MAX_STRETCHES = 24_999;

/** The lowest and the highest value of each stretch of rows, in their order. */
function chartPoints(values: Float64Array, times: Float64Array | undefined): ChartPoints {
  const rows = extremeRows(values, values, { start: 0, end: values.length }, MAX_STRETCHES);
  return {
    positions: Float64Array.from(rows, (row) => (times ? times[row] : row + 1)),
    values: Float64Array.from(rows, (row) => values[row]),
  };
}

function returnsDetail(table: Table, name: string): Pick<ColumnDetail, 'returnPoints' | 'statistics'> {
  try {
    const { sample, times } = select(table, { columns: [name] });
    const [returns] = sample.values;
    return {
      returnPoints: chartPoints(returns, times),
      statistics: describeReturns(returns, sample.periodsPerYear),
    };
  } catch (error) {
    // The quality flags say what is wrong with the prices.
    if (isInputError(error)) return {};
    throw error;
  }
}

export function viewColumn(table: Table, quality: QualityFlag[], name: string): ColumnDetail {
  const names = table.columns.map((column) => column.name);
  const { values, ...column } = table.columns[findName(names, name)];
  const periodsPerYear = column.kind === 'returns' ? table.frequency.periodsPerYear : undefined;
  return {
    ...column,
    points: chartPoints(values, table.times),
    ...(column.kind === 'prices'
      ? returnsDetail(table, column.name)
      : { statistics: describeReturns(values, periodsPerYear) }),
    quality: quality.filter((flag) => flag.column === undefined || flag.column === column.name),
  };
}

/** A column that is asked for but is gone, as when another sheet is chosen, gives way to the main one. */
export function viewTable(reading: Reading, column?: string): TableView {
  const { table, quality } = reading;
  const { times, columns, frequency } = table;
  const rows = columns[0].values.length;
  const withClock = times !== undefined && hasClock(times);
  return {
    inspection: describeReading(reading),
    rows,
    frequency,
    dated: times !== undefined,
    firstRows: Array.from({ length: Math.min(FIRST_ROWS, rows) }, (_, row) => ({
      date: times && formatTime(times[row], withClock),
      values: columns.map(({ values }) => (Number.isNaN(values[row]) ? null : values[row])),
    })),
    column: viewColumn(table, quality, columns.find(({ name }) => name === column)?.name ?? table.mainColumn),
  };
}
