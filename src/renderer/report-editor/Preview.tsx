import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { ReportPreview } from '../../workspace/reports/types.ts';

/**
 * The HTML report in a shadow tree, which keeps its styles and the screen's apart. The content security policy
 * forbids frames and style elements, but not a constructed style sheet.
 */
export function Preview({
  preview: { markup, style },
  isStale,
}: {
  preview: ReportPreview;
  isStale: boolean;
}): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    const tree = host.current.shadowRoot ?? host.current.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(style);
    tree.adoptedStyleSheets = [sheet];
    tree.innerHTML = markup;
  }, [markup, style]);
  return (
    <div ref={host} className="panel report-preview" role="region" aria-label="Preview" aria-busy={isStale} />
  );
}
