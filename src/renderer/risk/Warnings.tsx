import type { ReactNode } from 'react';
import { Notice } from '../ui/Notice.tsx';

/** Those that the verdict above them has not already `told`. */
export function Warnings({ warnings, told }: { warnings: string[]; told: string }): ReactNode {
  return warnings
    .filter((warning) => !told.includes(warning))
    .map((warning) => (
      <Notice key={warning} tone="caution">
        {warning}
      </Notice>
    ));
}
