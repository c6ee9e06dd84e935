import type { ReactNode } from 'react';
import { formatCount } from '../../views/format.ts';
import { Notice } from './Notice.tsx';
import { Sentences } from './Panel.tsx';

const MAX_UNFOLDED = 3;

/** Those that the screen has not already `told`, in one notice. Of many, the later ones fold away to leave room for the results. */
export function Warnings({ warnings, told = '' }: { warnings: string[]; told?: string }): ReactNode {
  const untold = [...new Set(warnings)].filter((warning) => !told.includes(warning));
  if (untold.length === 0) return null;
  // Folding a single one would save nothing.
  const folded = untold.length > MAX_UNFOLDED + 1 ? untold.splice(MAX_UNFOLDED) : [];
  return (
    <Notice tone="caution">
      {untold.length === 1 ? untold[0] : <Sentences items={untold} />}
      {folded.length > 0 && (
        <details>
          <summary>{formatCount(folded.length, 'more warning')}</summary>
          <Sentences items={folded} />
        </details>
      )}
    </Notice>
  );
}
