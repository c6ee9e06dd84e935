import { CircleCheck, CircleDashed, Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

// Each tone has its own shape, so colour never carries the meaning alone.
const icons = {
  good: CircleCheck,
  caution: TriangleAlert,
  bad: OctagonAlert,
  info: Info,
  neutral: CircleDashed,
};

export type Tone = keyof typeof icons;

interface Props {
  tone: Tone;
  title?: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Notice({ tone, title, action, children }: Props): ReactNode {
  const Icon = icons[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div className="notice-text">
        {title && <strong>{title}</strong>}
        {children}
      </div>
      {action}
    </div>
  );
}

export function ErrorNotice({ error }: { error: Error | null | undefined }): ReactNode {
  return error && <Notice tone="bad">{error.message}</Notice>;
}

export function Badge({ tone, children }: Pick<Props, 'tone' | 'children'>): ReactNode {
  const Icon = icons[tone];
  return (
    <span className={`badge ${tone}`}>
      <Icon aria-hidden />
      {children}
    </span>
  );
}

/** For a toolbar, which has no room for a notice. */
export function Fault({ error }: { error: Error | null }): ReactNode {
  return (
    error && (
      <span className="field-error" role="alert">
        {error.message}
      </span>
    )
  );
}
