import type { SvErrors } from '../../../laws/types.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { ReturnModel } from '../../shared/grid/return-model.ts';
import { walkFactors } from '../simulate.ts';

export function simulateFromCell(values: Values, errors: SvErrors): ReturnModel['simulate'] {
  return ({ row, cell }, random, returns, volatility) => {
    const second = row.secondFactor?.(cell, random) ?? 0;
    const first = row.start + cell * row.spacing - values.mu - second;
    walkFactors(values, errors, [first, second], random, returns, volatility);
  };
}
