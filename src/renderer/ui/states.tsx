// The empty, loading and failed states that every screen shares.
import type { UseQueryResult } from '@tanstack/react-query';
import { LoaderCircle } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from './Button.tsx';
import { Notice } from './Notice.tsx';

type EmptyProps = { title: string; action?: ReactNode; children: ReactNode };

export function Empty({ title, action, children }: EmptyProps): ReactNode {
  return (
    <div className="panel state">
      <h2>{title}</h2>
      <p className="muted">{children}</p>
      {action}
    </div>
  );
}

export function Loading({ label = 'Loading…', compact }: { label?: string; compact?: boolean }): ReactNode {
  return (
    <div className={compact ? 'state muted compact' : 'state muted'} role="status">
      <LoaderCircle className="spinner" aria-hidden />
      {label}
    </div>
  );
}

function Failed({ title, error, retry }: { title: string; error: Error; retry(): void }): ReactNode {
  return (
    <div className="page">
      <Notice tone="bad" title={title} action={<Button onClick={retry}>Try again</Button>}>
        {error.message}
      </Notice>
    </div>
  );
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  children(data: Data): ReactNode;
}

export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.error)
    return <Failed title="Could not load this" error={query.error} retry={() => void query.refetch()} />;
  return query.data === undefined ? <Loading /> : children(query.data);
}

/** Keeps a fault in one screen from blanking the whole window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return this.props.children;
    return (
      <Failed
        title="This could not be drawn; your data and runs are safe"
        error={error}
        retry={() => this.setState({ error: undefined })}
      />
    );
  }
}
