import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Explained } from './Explained.tsx';
import { WholeDates } from './WholeDates.tsx';

interface Props {
  title: string;
  subtitle?: string;
  children: ReactNode;
}

function PanelTitle({ title, subtitle }: Omit<Props, 'children'>): ReactNode {
  return (
    <div className="panel-title">
      <h2>{title}</h2>
      {subtitle && <span className="muted small">{subtitle}</span>}
    </div>
  );
}

interface PanelProps extends Props {
  actions?: ReactNode;
  /** Lets a table or chart reach the panel's edges. */
  flush?: boolean;
}

export function Panel({ actions, flush, children, ...heading }: PanelProps): ReactNode {
  return (
    <section className="panel">
      <div className="panel-header">
        <PanelTitle {...heading} />
        {actions && <div className="row">{actions}</div>}
      </div>
      {flush ? children : <div className="panel-body stack">{children}</div>}
    </section>
  );
}

/** A panel that starts folded away. Its subtitle should say what is set inside. */
export function FoldedPanel({ children, ...heading }: Props): ReactNode {
  return (
    <details className="panel">
      <summary className="panel-header">
        <ChevronRight aria-hidden />
        <PanelTitle {...heading} />
      </summary>
      <div className="panel-body stack">{children}</div>
    </details>
  );
}

export function Sentences({ items }: { items: string[] }): ReactNode {
  return (
    <ul className="sentences">
      {items.map((sentence, index) => (
        <li key={index}>
          <WholeDates text={sentence} />
        </li>
      ))}
    </ul>
  );
}

export function Facts({
  facts,
}: {
  facts: [label: string, value: string, explanation?: string][];
}): ReactNode {
  return (
    <dl className="facts">
      {facts.flatMap(([label, value, explanation]) => [
        <dt key={`label ${label}`}>
          {explanation ? <Explained explanation={explanation}>{label}</Explained> : label}
        </dt>,
        <dd key={`value ${label}`}>{value}</dd>,
      ])}
    </dl>
  );
}
