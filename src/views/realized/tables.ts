import { presentRows, typical } from '../../data/arrays.ts';
import type { Signature } from '../../data/realized/options.ts';
import type { Column as Measure, Table as Measures } from '../../data/table.ts';
import { formatTime, hasClock } from '../../data/times.ts';
import type { Unit } from '../../engine/models/types.ts';
import { decimalsFor, decimalsInUse, formatCount, formatFixed, formatNumber } from '../format.ts';
import { column, figureColumn, table, textColumn, type Column, type Table } from '../table.ts';

const explanations = new Map([
  ['rv', 'Realized variance: the sum of squared returns at the interval. Noise in the prices inflates it.'],
  ['tsrv', 'Two-scale realized variance, which subtracts the noise that every price shows.'],
  ['rk', 'The realized kernel, which offsets noise with the returns’ autocovariances.'],
  ['bv', 'Bipower variation, which leaves out jumps.'],
  ['parkinson', 'The squared range from low to high, over 4 log 2.'],
]);

const SHOWN_ROWS = 10;

function measureColumn({ name, kind, values }: Measure, rows: number[]): Column<number> {
  const present = presentRows(values);
  const size = typical(present.length, (i) => values[present[i]]);
  const decimals = kind === 'levels' ? decimalsFor(size, 4) : decimalsInUse(rows.map((row) => values[row]));
  return figureColumn(
    name,
    (row) => values[row],
    (value) => formatFixed(value, decimals),
    {
      key: name,
      help: kind === 'levels' ? explanations.get(name.slice(name.lastIndexOf(' ') + 1)) : undefined,
    },
  );
}

export function lastRowsTable({ times = new Float64Array(), columns }: Measures, unit: Unit): Table {
  const count = Math.min(SHOWN_ROWS, times.length);
  const rows = Array.from({ length: count }, (_, i) => times.length - count + i);
  const withClock = hasClock(times);
  const inUnit = columns[0].kind === 'counts' ? '' : `; variances in ${unit} squared`;
  const subtitle = `Of ${formatCount(times.length, 'row')}${inUnit}`;
  return table({ title: 'Last rows', subtitle, keepsEmptyColumns: true }, rows, [
    column('Date', (row) => ({ text: formatTime(times[row], withClock).replace('T', ' '), isDate: true })),
    ...columns.map((measure) => measureColumn(measure, rows)),
  ]);
}

export function signatureTable({ intervals, series }: Signature, unit: Unit): Table {
  const title = `Daily volatility by sampling interval: the root of the mean rv, in ${unit}, without overnight returns`;
  return table(
    { title },
    [...intervals.keys()],
    [
      textColumn('Interval', (row) => intervals[row]),
      ...series.map(({ name, volatility }) =>
        figureColumn<number>(name, (row) => volatility[row], formatNumber, { key: name }),
      ),
    ],
  );
}
