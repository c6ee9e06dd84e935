import { mention } from '../../../mention.ts';
import type { Model, ParameterDefinition, Problem } from '../../types.ts';
import type { Outline } from '../data-scale.ts';
import { gaussianParts } from '../gaussian/entry-parts.ts';
import type { GaussianForm } from '../gaussian/form.ts';
import { randomWalks, simulateWalk, stillWalkWarnings, walkDefinitions } from '../gaussian/random-walks.ts';

const definitionsOf = (sample: Outline): ParameterDefinition[] =>
  walkDefinitions(sample, { name: 'noise', symbol: 's', meaning: 'Standard deviation about the level' }, [
    { name: 'sigma', symbol: '\\sigma', meaning: 'Standard deviation of the level’s change in one period' },
  ]);

function formOf({ sample }: Problem): GaussianForm {
  const level = { quantity: 'level', subject: sample.names[0], weights: Float64Array.of(1) };
  return {
    ...randomWalks(sample, definitionsOf(sample)),
    readouts: () => [level],
    forecasts: ({ noise }) => [{ ...level, quantity: 'value', noiseVariance: noise ** 2 }, level],
  };
}

export const localLevel: Model = {
  name: 'local-level',
  label: 'Local level',
  summary: 'One series as a level that wanders, seen through noise.',
  series: { min: 1, max: 1 },
  minObservations: 10,
  options: [],
  parameters: (_options, sample) => definitionsOf(sample),
  title: () => 'Local level',
  equations: () => [
    'y_t = \\ell_t + s\\,z_t',
    '\\ell_{t+1} = \\ell_t + \\sigma\\,\\eta_t, \\quad \\ell_1 \\text{ unknown}',
    'z, \\eta \\sim \\mathrm{N}(0, 1), \\text{ independent}',
  ],
  simulate(_options, { noise, sigma }, length, random) {
    const level = simulateWalk(0, sigma, length, random);
    return [
      { name: 'value', values: level.map((value) => value + noise * random.normal()) },
      { name: 'level', values: level },
    ];
  },
  ...gaussianParts({
    formOf,
    likelihoodOf: () => 'the values after the first',
    findings: ({ sample: { names, unit } }, result) => ({
      warnings: [
        ...stillWalkWarnings(result),
        ...(unit
          ? [
              `This is the level of the returns of "${names[0]}": their moving mean. For the level of the column ` +
                `as it stands, use ${mention('values')} levels.`,
            ]
          : []),
      ],
    }),
  }),
};
