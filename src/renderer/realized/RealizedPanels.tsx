import { useMemo, type ReactNode } from 'react';
import { lastRowsTable } from '../../views/realized/tables.ts';
import { realizedChart, signatureChart } from '../../views/realized/charts.ts';
import type { Unit } from '../../engine/models/types.ts';
import type { RealizedView } from '../../workspace/realized/types.ts';
import { ChartPanel } from '../charts/ChartPanel.tsx';
import { FoldedPanel, Panel, Sentences } from '../ui/Panel.tsx';
import { TablePanel } from '../ui/TablePanel.tsx';
import { Warnings } from '../ui/Warnings.tsx';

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
      <TablePanel table={lastRowsTable(table, unit)} />
      {readingNotes.length > 0 && (
        <FoldedPanel title="How the file was read">
          <Sentences items={readingNotes} />
        </FoldedPanel>
      )}
    </>
  );
}
