import type { ReactNode } from 'react';
import {
  tableData,
  type Section,
  type SectionCell,
  type SectionTable,
} from '../../views/comparison/sections.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { DataTable, type TableColumn } from '../ui/DataTable.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Panel, Sentences } from '../ui/Panel.tsx';
import { SaveTableButton } from '../ui/ResultTablePanel.tsx';

/** A longer table scrolls inside its panel. */
const TALLEST_ROWS = 32;

function Cell({ cell: { text, strong, muted } }: { cell: SectionCell }): ReactNode {
  if (strong) return <strong>{text}</strong>;
  return muted ? <span className="muted detail">{text}</span> : text;
}

export function TablePanel({ table }: { table: SectionTable }): ReactNode {
  const { title, rows } = table;
  const columns = table.columns.map(({ heading, help, kind }, index): TableColumn<SectionCell[]> => ({
    heading,
    explanation: help,
    kind: kind === 'figure' ? kind : undefined,
    cell: (row) => <Cell cell={row[index]} />,
  }));
  return (
    <Panel flush title={title} actions={<SaveTableButton title={title} table={tableData(table)} />}>
      <DataTable tall={rows.length <= TALLEST_ROWS} label={title} columns={columns} rows={rows} />
    </Panel>
  );
}

export function SectionView({ section, action }: { section: Section; action?: ReactNode }): ReactNode {
  const { name, title, verdict, sentences, tables, charts } = section;
  const [wide, small] = [true, false].map((isWide) => charts.filter(({ axis }) => Boolean(axis) === isWide));
  const remarks = sentences.length > 0 && <Sentences items={sentences} />;
  if (verdict) {
    return (
      <section id={`comparison-${name}`} className="recommendation" aria-label={title}>
        <Notice tone={verdict.level} title={verdict.headline} action={action}>
          {remarks}
        </Notice>
      </section>
    );
  }
  return (
    <section id={`comparison-${name}`} className="stack" aria-label={title}>
      <h2 className="comparison-heading">{title}</h2>
      {remarks}
      {wide.map((chart) => (
        <ChartPanel key={chart.name} chart={chart} height={250} zoomControls />
      ))}
      {tables.map((table) => (
        <TablePanel key={table.name} table={table} />
      ))}
      {small.length > 0 && (
        <div className="columns">
          {small.map((chart) => (
            <ChartPanel key={chart.name} chart={chart} />
          ))}
        </div>
      )}
    </section>
  );
}
