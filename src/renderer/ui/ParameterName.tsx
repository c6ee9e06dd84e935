import type { ReactNode } from 'react';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import { Explained } from './Explained.tsx';
import { Tex } from './Tex.tsx';

/** The symbol from the equations, beside the name that commands and exports use. */
export function ParameterName({
  parameter: { symbol, name, meaning },
}: {
  parameter: ParameterDefinition;
}): ReactNode {
  return (
    <span className="nowrap">
      <span className="symbol" aria-hidden>
        <Tex source={symbol} />
      </span>{' '}
      <Explained explanation={meaning}>{name}</Explained>
    </span>
  );
}
