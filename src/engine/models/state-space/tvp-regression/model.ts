import type { Model, ParameterDefinition, Problem } from '../../types.ts';
import type { Outline } from '../data-scale.ts';
import { gaussianParts } from '../gaussian/entry-parts.ts';
import type { GaussianForm } from '../gaussian/form.ts';
import { randomWalks, simulateWalk, stillWalkWarnings, walkDefinitions } from '../gaussian/random-walks.ts';
import { unitWeights } from '../readouts.ts';

const walkName = (column: string): string => `sigma[${column}]`;

/** The response's own sigma is that of its intercept. */
function definitionsOf(sample: Outline): ParameterDefinition[] {
  const [response] = sample.names;
  return walkDefinitions(
    sample,
    {
      name: 'noise',
      symbol: 's',
      meaning: `Standard deviation of what the regression leaves of ${response}`,
    },
    sample.names.map((name, j) => ({
      name: walkName(name),
      symbol: j === 0 ? '\\sigma_\\alpha' : `\\sigma_{${j}}`,
      meaning: `Standard deviation of one period’s change in ${j === 0 ? `the alpha of ${name}` : `the beta on ${name}`}`,
    })),
  );
}

function formOf({ sample }: Problem): GaussianForm {
  const [alpha, ...betas] = sample.names.map((subject, j) => ({
    quantity: j === 0 ? 'alpha' : 'beta',
    subject,
    weights: unitWeights(sample.names.length, j),
  }));
  const coefficients = [...betas, alpha];
  return {
    ...randomWalks(sample, definitionsOf(sample)),
    readouts: () => coefficients,
    forecasts: () => coefficients,
  };
}

export const tvpRegression: Model = {
  name: 'tvp-regression',
  label: 'Time-varying regression',
  summary: 'The first column on the others, with coefficients that wander: an asset’s beta over time.',
  series: { min: 2, max: 12 },
  minObservations: 20,
  options: [],
  parameters: (_options, sample) => definitionsOf(sample),
  title: () => 'Time-varying regression',
  equations: () => [
    'y_t = \\alpha_t + \\textstyle\\sum_j \\beta_{j,t}\\,x_{j,t} + s\\,z_t',
    '\\alpha_{t+1} = \\alpha_t + \\sigma_\\alpha\\,\\eta_{0,t}, \\quad \\alpha_1 \\text{ unknown}',
    '\\beta_{j,t+1} = \\beta_{j,t} + \\sigma_j\\,\\eta_{j,t}, \\quad \\beta_{j,1} \\text{ unknown}',
    'z, \\eta \\sim \\mathrm{N}(0, 1), \\text{ all independent}',
  ],
  // The regressors are standard normal. Alpha starts at zero, and each beta at one.
  simulate(_options, values, length, random, [response, ...others]) {
    const alpha = simulateWalk(0, values[walkName(response)], length, random);
    const betas = others.map((name) => simulateWalk(1, values[walkName(name)], length, random));
    const regressors = others.map(() => alpha.map(() => random.normal()));
    const observed = alpha.map((own, t) =>
      betas.reduce((sum, beta, j) => sum + beta[t] * regressors[j][t], own + values.noise * random.normal()),
    );
    return [
      { name: response, values: observed },
      ...others.map((name, j) => ({ name, values: regressors[j] })),
      { name: 'alpha', values: alpha },
      ...others.map((name, j) => ({ name: `beta[${name}]`, values: betas[j] })),
    ];
  },
  outlookWarnings: [
    'The first column depends on the future of the others, so only the coefficients are forecast.',
  ],
  ...gaussianParts({
    formOf,
    likelihoodOf: ({ sample }) => `"${sample.names[0]}" given the other series`,
    findings: (_problem, result) => ({ warnings: stillWalkWarnings(result) }),
  }),
};
