import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChartData } from '../../views/charts/chart.ts';
import { columnHeading, tableFormats } from '../../views/format.ts';
import type { ResultTable } from '../../engine/result.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from './Button.tsx';
import { DataTable, type TableColumn } from './DataTable.tsx';
import { Fault } from './Notice.tsx';
import { Panel } from './Panel.tsx';
import { saveCsv, saveDownload } from './save.ts';

export function SaveButton({ title, onSave }: { title: string; onSave(): void }): ReactNode {
  return <Button variant="quiet" icon={Download} aria-label={`Save as CSV: ${title}`} onClick={onSave} />;
}

export function SaveTableButton({ title, table }: { title: string; table: ChartData }): ReactNode {
  return <SaveButton title={title} onSave={() => saveCsv(title, table)} />;
}

/** Saves one of the tables that `volscope export` writes. */
export function ExportTableButton({
  title,
  ...input
}: {
  title: string;
  run: string;
  table: string;
}): ReactNode {
  const save = useAction('exportTable', saveDownload);
  return (
    <>
      <Fault error={save.error} />
      <SaveButton title={title} onSave={() => save.mutate(input)} />
    </>
  );
}

interface Props {
  table: ResultTable;
  subtitle?: string;
  /** Of each column. */
  formats?: ReturnType<typeof tableFormats>;
}

export function ResultTablePanel({ table, subtitle, formats = tableFormats(table) }: Props): ReactNode {
  const columns = table.columns.map((heading, index): TableColumn<ResultTable['rows'][number]> => {
    return {
      heading: columnHeading(heading),
      kind: table.rows.some((row) => typeof row[index] === 'number') ? 'figure' : undefined,
      cell: ({ [index]: cell }) => (typeof cell === 'string' ? cell : formats[index](cell)),
    };
  });
  return (
    <Panel
      flush
      title={table.title}
      subtitle={subtitle}
      actions={<SaveTableButton title={table.title} table={table} />}
    >
      <DataTable label={table.title} columns={columns} rows={table.rows} />
    </Panel>
  );
}
