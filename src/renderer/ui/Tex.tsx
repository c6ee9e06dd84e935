import katex from 'katex';
import { useLayoutEffect, useRef, type ReactNode } from 'react';

export function Tex({ source }: { source: string }): ReactNode {
  const host = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (host.current) katex.render(source, host.current, { throwOnError: false, strict: false });
  }, [source]);
  return <span ref={host} />;
}

export function Equations({ lines }: { lines: string[] }): ReactNode {
  return (
    <div className="equations" role="group" aria-label="Equations" tabIndex={0}>
      {lines.map((line) => (
        <Tex key={line} source={line} />
      ))}
    </div>
  );
}
