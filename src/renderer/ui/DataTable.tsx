import { ArrowDown, ArrowUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import { Button } from './Button.tsx';
import { Explained } from './Explained.tsx';
import { WholeDates } from './WholeDates.tsx';

export interface TableColumn<Row> {
  heading: string;
  explanation?: string;
  /** Figures are right-aligned, with digits of equal width. Actions have no visible heading. */
  kind?: 'figure' | 'actions';
  cell(row: Row): ReactNode;
  /** Makes the heading a button. The rows are sorted by whoever gives them. */
  onSort?(): void;
  sorted?: 'ascending' | 'descending';
  beforeHeading?: ReactNode;
}

interface Props<Row> {
  label: string;
  /** Lets a style sheet pick this table out. */
  name?: string;
  /** The first names the row. */
  columns: TableColumn<Row>[];
  rows: Row[];
  keyOf?(row: Row): string;
  /** Grows with the page instead of scrolling inside its panel. */
  tall?: boolean;
  /** Shows every row at once, for rows that come a page at a time already. */
  whole?: boolean;
}

const pageSize = 200;
const classes = { figure: 'figure', actions: 'row-actions' };

function Heading<Row>({ column }: { column: TableColumn<Row> }): ReactNode {
  const { heading, explanation, kind, onSort, sorted, beforeHeading } = column;
  if (beforeHeading) {
    return (
      <div className="tickable">
        {beforeHeading}
        <Heading column={{ ...column, beforeHeading: undefined }} />
      </div>
    );
  }
  if (kind === 'actions') return <span className="visually-hidden">{heading}</span>;
  if (onSort) {
    return (
      <button type="button" className="sorter" title={`Sort by ${heading.toLowerCase()}`} onClick={onSort}>
        {heading}
        {sorted && (sorted === 'ascending' ? <ArrowUp aria-hidden /> : <ArrowDown aria-hidden />)}
      </button>
    );
  }
  return explanation ? <Explained explanation={explanation}>{heading}</Explained> : heading;
}

export function DataTable<Row>({ label, name, columns, rows, keyOf, tall, whole }: Props<Row>): ReactNode {
  const [shown, setShown] = useState(whole ? Infinity : pageSize);
  return (
    <div className={tall ? 'scroll tall' : 'scroll'} role="group" aria-label={label} tabIndex={0}>
      <table data-name={name}>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th
                key={index}
                scope="col"
                aria-sort={column.sorted}
                className={column.kind && classes[column.kind]}
              >
                <Heading column={column} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, rowIndex) => (
            <tr key={keyOf?.(row) ?? rowIndex}>
              {columns.map(({ kind, cell }, index) => {
                const Cell = index === 0 ? 'th' : 'td';
                return (
                  <Cell key={index} scope={index === 0 ? 'row' : undefined} className={kind && classes[kind]}>
                    {cell(row)}
                  </Cell>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <div className="panel-body row muted">
          {formatFixed(shown)} of {formatFixed(rows.length)} rows
          <Button onClick={() => setShown(shown + pageSize)}>Show more</Button>
        </div>
      )}
    </div>
  );
}

export function RowLink({ href, title }: { href: string | undefined; title: string }): ReactNode {
  return (
    <a className="row-title" href={href}>
      {title}
    </a>
  );
}

/** A cell with a line of detail under its subject. */
export function TwoLines({ below, children }: { below: string; children: ReactNode }): ReactNode {
  return (
    <>
      <div>{children}</div>
      <div className="muted small">
        <WholeDates text={below} />
      </div>
    </>
  );
}
