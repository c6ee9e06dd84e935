// The panels that show a table of data, before and after its import.
import { useMemo, type ReactNode } from 'react';
import type { QualityFlag } from '../../data/quality.ts';
import { columnCharts } from '../../views/dataset/charts.ts';
import {
  capitalise,
  decimalsInUse,
  formatCount,
  formatFixed,
  formatNumber,
  formatProbability,
} from '../../views/format.ts';
import type { TableView } from '../../workspace/datasets/types.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { DataTable, TwoLines, type TableColumn } from '../ui/DataTable.tsx';
import { dateSpan } from '../../views/periods.ts';
import { choicesOf, InlineSelect } from '../ui/fields.tsx';
import { Badge } from '../ui/Notice.tsx';
import { Facts, Panel } from '../ui/Panel.tsx';
import { SaveTableButton } from '../ui/TablePanel.tsx';

interface Props {
  view: TableView;
}

const MAX_COLUMNS_SHOWN = 50;

export function describeTable(
  { rows, frequency, inspection }: TableView,
  dates: Parameters<typeof dateSpan>[0],
): string {
  const size = [formatCount(rows, 'row'), formatCount(inspection.columns.length, 'column')];
  return [capitalise(frequency.name), ...(dates.firstDate ? [dateSpan(dates)] : []), ...size].join(' · ');
}

export function ColumnCharts({
  view: { column, dated, rows, inspection },
  onColumn,
}: Props & { onColumn(name: string): void }): ReactNode {
  const charts = useMemo(() => columnCharts({ column, dated, rows }), [column, dated, rows]);
  const names = inspection.columns.map(({ name }) => name);
  const picker = names.length > 1 && (
    <InlineSelect label="Column" value={column.name} choices={choicesOf(names)} onChange={onColumn} />
  );
  return (
    <LinkedZoom key={charts[0].axis?.extent.join()}>
      {charts.map((chart, index) => (
        <ChartPanel
          key={index}
          chart={chart}
          height={index === 0 ? 180 : 140}
          zoomControls={index === 0}
          actions={index === 0 && picker}
        />
      ))}
    </LinkedZoom>
  );
}

export function StatisticsPanel({ view: { column } }: Props): ReactNode {
  const { statistics, kind, unit } = column;
  if (!statistics) return null;
  const figure = (value: number | undefined): string =>
    formatNumber(value) + (value !== undefined && (kind === 'prices' || unit === 'percent') ? '%' : '');
  const isReturns = kind === 'prices' || kind === 'returns';
  const annualised: [string, string, string] = [
    'Annualised volatility',
    figure(statistics.annualisedSd),
    'The standard deviation times the square root of the periods in a year.',
  ];
  const lags = statistics.ljungBox?.lags;
  return (
    <Panel title="Statistics" subtitle={`${kind === 'prices' ? 'Log returns of ' : ''}${column.name}`}>
      <Facts
        facts={[
          ['Observations', formatFixed(statistics.n)],
          ['Missing', formatFixed(statistics.missing)],
          ['Zeros', formatFixed(statistics.zeros)],
          ['Mean', figure(statistics.mean)],
          ['Standard deviation', figure(statistics.sd)],
          ...(isReturns ? [annualised] : []),
          ['Minimum', figure(statistics.min)],
          ['Maximum', figure(statistics.max)],
          ['Skewness', formatFixed(statistics.skewness, 2), 'Below zero, large falls outweigh large rises.'],
          [
            'Kurtosis',
            formatFixed(statistics.kurtosis, 2),
            'It is 3 for a normal law, and more for heavier tails.',
          ],
          [
            'Ljung–Box p',
            formatProbability(statistics.ljungBox?.p),
            `A small p says that values are correlated with the ${lags ?? 'few'} before them.`,
          ],
          [
            'Ljung–Box p, squares',
            formatProbability(statistics.ljungBoxSquares?.p),
            'A small p says that volatility clusters, which is what these models describe.',
          ],
        ]}
      />
    </Panel>
  );
}

const flagColumns: TableColumn<QualityFlag>[] = [
  {
    heading: 'Flag',
    cell: ({ kind }) => (
      <span className="nowrap">
        <Badge tone="caution">{capitalise(kind.replace('zero-', 'zero '))}</Badge>
      </span>
    ),
  },
  {
    heading: 'Finding',
    cell: ({ message, examples, count }) => (
      <TwoLines below={examples.join(', ') + (count > examples.length ? ', …' : '')}>{message}</TwoLines>
    ),
  },
];

export function QualityPanel({ view: { column, inspection } }: Props): ReactNode {
  const elsewhere = [
    ...new Set(
      inspection.quality.flatMap((flag) => (flag.column && flag.column !== column.name ? [flag.column] : [])),
    ),
  ];
  const isClean = column.quality.length === 0;
  const table = {
    columns: ['flag', 'finding', 'count', 'examples'],
    rows: column.quality.map(({ kind, message, count, examples }) => [
      kind,
      message,
      count,
      examples.join(', '),
    ]),
  };
  return (
    <Panel
      flush
      title="Quality"
      subtitle={`${column.name} · flags never change the data`}
      actions={
        isClean ? (
          <Badge tone="good">Nothing to flag</Badge>
        ) : (
          <SaveTableButton title="Quality flags" table={table} />
        )
      }
    >
      {!isClean && <DataTable label="Quality flags" columns={flagColumns} rows={column.quality} />}
      <p className="panel-body muted small">
        Checked for gaps, repeated dates, stale prices, zero returns, and jumps that look like splits or
        typos.
        {elsewhere.length > 0 &&
          ` Other columns with flags: ${elsewhere.slice(0, MAX_COLUMNS_SHOWN).join(', ')}.`}
      </p>
    </Panel>
  );
}

export function FirstRows({ view: { firstRows, inspection, dated } }: Props): ReactNode {
  type Row = TableView['firstRows'][number];
  const shown = inspection.columns.slice(0, MAX_COLUMNS_SHOWN);
  const columns: TableColumn<Row>[] = [
    {
      heading: dated ? 'Date' : 'Row',
      cell: (row) => <span className="figure">{row.date ?? firstRows.indexOf(row) + 1}</span>,
    },
    ...shown.map(({ name, kind, unit, rows }, index): TableColumn<Row> => {
      const decimals = decimalsInUse(firstRows.map((row) => row.values[index]));
      return {
        heading: name,
        explanation: `Read as ${[unit, kind].filter(Boolean).join(' ')}; ${formatCount(rows, 'value')}.`,
        kind: 'figure',
        cell: (row) => formatFixed(row.values[index], decimals),
      };
    }),
  ];
  const table = {
    columns: [dated ? 'date' : 'row', ...shown.map(({ name }) => name)],
    rows: firstRows.map(({ date, values }, row) => [
      date ?? row + 1,
      ...shown.map((_, index) => values[index]),
    ]),
  };
  return (
    <Panel
      flush
      actions={<SaveTableButton title="Oldest rows" table={table} />}
      title="Oldest rows"
      subtitle={
        shown.length < inspection.columns.length ? `as read, first ${shown.length} columns` : 'as read'
      }
    >
      <DataTable label="Oldest rows" columns={columns} rows={firstRows} />
    </Panel>
  );
}
