import type { ReactNode } from 'react';

/** Text whose lines never break at the hyphens of a date. */
export function WholeDates({ text }: { text: string }): ReactNode {
  return text.split(/(\d{4}-\d\d-\d\d)/).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <span key={index} className="nowrap">
        {part}
      </span>
    ),
  );
}
