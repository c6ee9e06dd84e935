import { Download } from 'lucide-react';
import { createContext, use, useMemo, type ReactNode } from 'react';
import { column, displayed, tableValues, type Cell, type Column, type Table } from '../../views/table.ts';
import { useAction } from '../api/hooks.ts';
import { Button } from './Button.tsx';
import { DataTable, TwoLines, type TableColumn } from './DataTable.tsx';
import { Explained } from './Explained.tsx';
import { Badge, Fault } from './Notice.tsx';
import { Panel } from './Panel.tsx';
import { saveCsv, saveDownload } from './save.ts';
import { Tex } from './Tex.tsx';

/** A longer table scrolls inside its panel. */
const MAX_UNSCROLLED_ROWS = 32;

/** The run whose exported tables the panels inside save, where a table has `savedAs`. */
export const ShownRun = createContext<string | undefined>(undefined);

export function SaveButton({ title, onSave }: { title: string; onSave(): void }): ReactNode {
  return <Button variant="quiet" icon={Download} aria-label={`Save as CSV: ${title}`} onClick={onSave} />;
}

/** Saves one of the tables that `volscope export` writes. */
function ExportTableButton({ title, ...input }: { title: string; run: string; table: string }): ReactNode {
  const save = useAction('exportTable', saveDownload);
  return (
    <>
      <Fault error={save.error} />
      <SaveButton title={title} onSave={() => save.mutate(input)} />
    </>
  );
}

function CellView({ cell }: { cell: Cell }): ReactNode {
  const { text, value, tone, help, note } = cell;
  if (note && !tone && !cell.isNoteBelow)
    return (
      <>
        {text} <span className="muted small">({note})</span>
      </>
    );
  if (note)
    return (
      <TwoLines below={note}>
        <CellView cell={{ ...cell, note: undefined }} />
      </TwoLines>
    );
  if (cell.symbol)
    return (
      <span className="nowrap">
        <span className="symbol" aria-hidden>
          <Tex source={cell.symbol} />
        </span>{' '}
        <CellView cell={{ ...cell, symbol: undefined }} />
      </span>
    );
  if (cell.isTex) return <Tex source={text} />;
  if (tone && value === undefined) return <Badge tone={tone === 'info' ? 'neutral' : tone}>{text}</Badge>;
  if (tone === 'caution')
    return (
      <span className="flagged">
        {text}
        <span className="visually-hidden"> (needs attention)</span>
      </span>
    );
  if (tone) return <strong className={`toned ${tone}`}>{text}</strong>;
  if (help) return <Explained explanation={help}>{text}</Explained>;
  if (cell.isStrong) return <strong>{text}</strong>;
  if (cell.isDate) return <span className="figure">{text}</span>;
  return cell.isMuted ? <span className="muted detail">{text}</span> : text;
}

/** A view's columns, for a `DataTable` that has links or buttons beside them. */
export const screenColumns = <Row,>(columns: Column<Row>[]): TableColumn<Row>[] =>
  columns
    .filter(({ only }) => only !== 'export')
    .map(({ heading, help, isFigure, cell }) => ({
      heading,
      explanation: help,
      kind: isFigure ? 'figure' : undefined,
      cell: (row) => <CellView cell={cell(row)} />,
    }));

/** The table alone, for a panel that holds something else too, or shows only some `rows`. */
export function TableView({
  table,
  rows: shown,
  tall,
}: {
  table: Table;
  rows?: unknown[];
  tall?: boolean;
}): ReactNode {
  const { title, columns, rows } = useMemo(() => displayed(table, shown), [table, shown]);
  return (
    <DataTable
      tall={tall ?? rows.length <= MAX_UNSCROLLED_ROWS}
      label={title}
      name={table.name}
      rows={rows}
      columns={screenColumns(
        columns.map(({ heading, help, isFigure }, place) =>
          column(heading, (row: Cell[]) => row[place], { help, isFigure }),
        ),
      )}
    />
  );
}

interface Props {
  table: Table;
  /** Grows with the page however long it is. */
  tall?: boolean;
  actions?: ReactNode;
  /** Takes the place of the usual button. */
  saveButton?: ReactNode;
  footnote?: string;
  /** Takes the place of the table, so it should hold a `TableView`. */
  children?: ReactNode;
}

export function TablePanel({ table, tall, actions, saveButton, footnote, children }: Props): ReactNode {
  const { title, subtitle, savedAs } = table;
  const run = use(ShownRun);
  const save =
    run && savedAs ? (
      <ExportTableButton title={title} run={run} table={savedAs} />
    ) : (
      <SaveButton title={title} onSave={() => saveCsv(title, tableValues(table))} />
    );
  return (
    <Panel
      flush
      title={title}
      subtitle={subtitle}
      actions={
        <>
          {actions}
          {saveButton ?? save}
        </>
      }
    >
      {children ?? <TableView table={table} tall={tall} />}
      {footnote && <p className="panel-body muted small">{footnote}</p>}
    </Panel>
  );
}
