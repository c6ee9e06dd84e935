import { useMemo, type ReactNode } from 'react';
import { decimalsFor, decimalsInUse, formatCount, formatFixed } from '../../views/format.ts';
import { realizedChart, signatureChart } from '../../views/realized/charts.ts';
import { presentRows, typical } from '../../data/arrays.ts';
import type { Column, Table } from '../../data/table.ts';
import { formatTime, hasClock } from '../../data/times.ts';
import type { Unit } from '../../engine/models/types.ts';
import type { RealizedView } from '../../workspace/realized/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { FoldedPanel, Panel, Sentences } from '../ui/Panel.tsx';
import { Warnings } from '../ui/Warnings.tsx';

const explanations = new Map([
  ['rv', 'Realized variance: the sum of squared returns at the interval. Noise in the prices inflates it.'],
  ['tsrv', 'Two-scale realized variance, which subtracts the noise that every price shows.'],
  ['rk', 'The realized kernel, which offsets noise with the returns’ autocovariances.'],
  ['bv', 'Bipower variation, which leaves out jumps.'],
  ['parkinson', 'The squared range from low to high, over 4 log 2.'],
]);

const SHOWN_ROWS = 10;

function tableColumn({ name, kind, values }: Column, rows: number[]): TableColumn<number> {
  const present = presentRows(values);
  const decimals =
    kind === 'levels'
      ? decimalsFor(
          typical(present.length, (i) => values[present[i]]),
          4,
        )
      : decimalsInUse(rows.map((row) => values[row]));
  return {
    heading: name,
    kind: 'figure',
    explanation: kind === 'levels' ? explanations.get(name.slice(name.lastIndexOf(' ') + 1)) : undefined,
    cell: (row) => formatFixed(values[row], decimals),
  };
}

function LastRows({
  table: { times = new Float64Array(), columns },
  unit,
}: {
  table: Table;
  unit: Unit;
}): ReactNode {
  const count = Math.min(SHOWN_ROWS, times.length);
  const rows = Array.from({ length: count }, (_, i) => times.length - count + i);
  const withClock = hasClock(times);
  const date = {
    heading: 'Date',
    cell: (row: number) => formatTime(times[row], withClock).replace('T', ' '),
  };
  const inUnit = columns[0].kind === 'counts' ? '' : `; variances in ${unit} squared`;
  return (
    <Panel flush title="Last rows" subtitle={`Of ${formatCount(times.length, 'row')}${inUnit}`}>
      <DataTable
        tall
        label="Last rows"
        rows={rows}
        columns={[date, ...columns.map((column) => tableColumn(column, rows))]}
      />
    </Panel>
  );
}

export function RealizedPanels({ view, unit }: { view: RealizedView; unit: Unit }): ReactNode {
  const { table, signature, notes, warnings, readingNotes } = view;
  const charts = useMemo(
    () => [
      ...(signature && signature.intervals.length > 1 ? [signatureChart(signature, unit)] : []),
      ...(table.columns[0].values.length > 1 ? [realizedChart(table, unit)] : []),
    ],
    [table, signature, unit],
  );
  return (
    <>
      <Warnings warnings={warnings} />
      {charts.map((chart) => (
        <ChartPanel key={chart.title} chart={chart} />
      ))}
      <Panel title="How it was measured">
        <Sentences items={notes} />
      </Panel>
      <LastRows table={table} unit={unit} />
      {readingNotes.length > 0 && (
        <FoldedPanel title="How the file was read">
          <Sentences items={readingNotes} />
        </FoldedPanel>
      )}
    </>
  );
}
