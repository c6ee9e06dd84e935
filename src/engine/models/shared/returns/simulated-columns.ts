import type { Future } from '../../forecaster.ts';
import type { SimulatedColumn } from '../../types.ts';

/** The returns under these names, then their true volatilities. */
export const simulatedColumns = (names: string[], { returns, volatility }: Future): SimulatedColumn[] => [
  ...names.map((name, i) => ({ name, values: returns[i] })),
  ...names.map((name, i) => ({ name: `volatility[${name}]`, values: volatility[i] })),
];

export const simulatedFactors = (factors: Future): SimulatedColumn[] =>
  simulatedColumns(
    factors.returns.map((_, k) => `factor${k + 1}`),
    factors,
  );
