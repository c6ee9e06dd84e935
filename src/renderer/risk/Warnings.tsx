import type { ReactNode } from 'react';
import { Notice } from '../ui/Notice.tsx';
import { Sentences } from '../ui/Panel.tsx';

/** Those that the screen has not already `told`, in one notice. */
export function Warnings({ warnings, told }: { warnings: string[]; told: string }): ReactNode {
  const untold = warnings.filter((warning) => !told.includes(warning));
  if (untold.length === 0) return null;
  return <Notice tone="caution">{untold.length === 1 ? untold[0] : <Sentences items={untold} />}</Notice>;
}
