import { describe, expect, test } from 'vitest';
import { scratchFolder, writePrices } from '../support/cli.js';
import { hasReference, referenceCases, referencePath } from '../support/reference.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));
const fitCase = ({ data, args }) => volscope.json('fit', referencePath('data', data), ...args.split(' '));

describe.skipIf(!hasReference)('the grid filter agrees with the reference', () => {
  const likelihoods = [
    ...referenceCases('reference', 'likelihood.json').filter(({ args }) => !/sv-state-dependent/.test(args)),
    ...referenceCases('reference', 'skew-t.json').filter(({ args }) => /--model sv /.test(args)),
  ];
  const maxima = referenceCases('reference', 'maximum-likelihood.json');
  test('there are cases', () => expect(Math.min(likelihoods.length, maxima.length)).toBeGreaterThan(0));

  test.each(likelihoods)('likelihood: $name', async (reference) => {
    const run = await fitCase(reference);
    expect(run.observations).toBe(reference.observations);
    expect(run.logLikelihood).toBeCloseTo(reference.expected.logLikelihood, 4);
  });

  test.each(maxima)('maximum: $name', async (reference) => {
    const run = await fitCase(reference);
    expect(run.logLikelihood).toBeCloseTo(reference.expected.logLikelihood, 3);
    for (const [name, { estimate, sd }] of Object.entries(reference.expected.parameters)) {
      expect(Math.abs(run.parameters[name].estimate - estimate) / sd, name).toBeLessThan(0.02);
      expect(Math.abs(run.parameters[name].sd / sd - 1), name).toBeLessThan(0.02);
    }
  });
});

test('GED errors choose the grid, which can be forced, and the sampler says that it cannot', async () => {
  const prices = writePrices(path('prices.csv'));
  const run = await volscope.json(
    'fit',
    prices,
    '--errors',
    'ged',
    '--grid-points',
    '9',
    '--grid-width',
    '2',
  );
  expect(run.method).toBe('grid');
  expect(Object.keys(run.parameters)).toEqual(['mu', 'phi', 'sigma', 'nu']);
  expect(run.warnings.join()).toMatch(/forced grid/);
  const refused = await volscope.run('fit', prices, '--errors', 'ged', '--method', 'joint');
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/GED errors.*--method grid/) });
});
