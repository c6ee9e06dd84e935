import type { ReactNode } from 'react';
import { WholeDates } from './WholeDates.tsx';

interface Props {
  title: string;
  parent?: { label: string; href: string };
  subtitle?: string;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, parent, subtitle, actions, children }: Props): ReactNode {
  return (
    <div className="page">
      <header className="page-header">
        <h1>
          {parent && (
            <span className="crumb">
              <a className="crumb" href={parent.href}>
                {parent.label}
              </a>
              {' / '}
            </span>
          )}
          {title}
        </h1>
        {actions && <div className="row">{actions}</div>}
        {subtitle && (
          <p className="muted">
            <WholeDates text={subtitle} />
          </p>
        )}
      </header>
      {children}
    </div>
  );
}

interface TabsProps {
  label: string;
  current: string;
  tabs: { name: string; label: string }[];
  hrefOf(name: string): string;
}

/** Tabs are links, so that the back button and a reload keep the place. */
export function Tabs({ label, current, tabs, hrefOf }: TabsProps): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <a key={tab.name} href={hrefOf(tab.name)} aria-current={tab.name === current ? 'page' : undefined}>
          {tab.label}
        </a>
      ))}
    </nav>
  );
}
