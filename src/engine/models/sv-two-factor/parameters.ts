import type { ParameterDefinition } from '../types.ts';

const factor = (index: number, name: string): ParameterDefinition[] => [
  {
    name: `phi${index}`,
    symbol: `\\phi_${index}`,
    meaning: `Persistence of the ${name} factor`,
    lower: -1,
    upper: 1,
  },
  {
    name: `sigma${index}`,
    symbol: `\\sigma_${index}`,
    meaning: `Standard deviation of shocks to the ${name} factor`,
    lower: 0,
  },
];

export const twoFactorParameters: ParameterDefinition[] = [
  { name: 'mu', symbol: '\\mu', meaning: 'Long-run mean of the log-variance' },
  ...factor(1, 'more persistent'),
  ...factor(2, 'less persistent'),
];
