// The panels that show a table of data, before and after its import.
import { useMemo, type ReactNode } from 'react';
import {
  firstRowsTable,
  MAX_COLUMNS_SHOWN,
  qualityTable,
  statisticsFacts,
} from '../../views/dataset/tables.ts';
import { tableValues } from '../../views/table.ts';
import { columnCharts } from '../../views/dataset/charts.ts';
import type { TableView as DatasetView } from '../../workspace/datasets/types.ts';
import { ChartPanel, LinkedZoom } from '../charts/ChartPanel.tsx';
import { SaveButton, TablePanel, TableView } from '../ui/TablePanel.tsx';
import { Badge } from '../ui/Notice.tsx';
import { Panel } from '../ui/Panel.tsx';
import { Blocks } from '../ui/SectionView.tsx';
import { NameSelect } from '../ui/fields.tsx';
import { saveCsv } from '../ui/save.ts';

interface Props {
  view: DatasetView;
}

export function ColumnCharts({
  view: { column, dated, rows, inspection },
  onColumn,
}: Props & { onColumn(name: string): void }): ReactNode {
  const charts = useMemo(() => columnCharts({ column, dated, rows }), [column, dated, rows]);
  const names = inspection.columns.map(({ name }) => name);
  const picker = <NameSelect label="Column" names={names} value={column.name} onChange={onColumn} />;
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
  if (!column.statistics) return null;
  return (
    <Panel title="Statistics" subtitle={`${column.kind === 'prices' ? 'Log returns of ' : ''}${column.name}`}>
      <Blocks blocks={statisticsFacts(column)} />
    </Panel>
  );
}

export function QualityPanel({ view: { column, inspection } }: Props): ReactNode {
  const elsewhere = [
    ...new Set(
      inspection.quality.flatMap((flag) => (flag.column && flag.column !== column.name ? [flag.column] : [])),
    ),
  ];
  const isClean = column.quality.length === 0;
  const table = qualityTable(column);
  return (
    <Panel
      flush
      title="Quality"
      subtitle={`${column.name} · flags never change the data`}
      actions={
        isClean ? (
          <Badge tone="good">Nothing to flag</Badge>
        ) : (
          <SaveButton title={table.title} onSave={() => saveCsv(table.title, tableValues(table))} />
        )
      }
    >
      {!isClean && <TableView table={table} />}
      <p className="panel-body muted small">
        Checked for gaps, repeated dates, stale prices, zero returns, and jumps that look like splits or
        typos.
        {elsewhere.length > 0 &&
          ` Other columns with flags: ${elsewhere.slice(0, MAX_COLUMNS_SHOWN).join(', ')}.`}
      </p>
    </Panel>
  );
}

export const FirstRows = ({ view }: Props): ReactNode => <TablePanel table={firstRowsTable(view)} />;
