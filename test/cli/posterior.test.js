import { describe, expect, test } from 'vitest';
import { commandLine, scratchFolder } from '../support/cli.js';
import { hasReference, referenceCases, referencePath } from '../support/reference.js';

const volscope = commandLine(scratchFolder()('workspace.sqlite'));

describe.skipIf(!hasReference)('default fits agree with the reference posteriors', () => {
  test('there are cases', () => expect(referenceCases('reference', 'posterior.json')).not.toHaveLength(0));

  test.each(referenceCases('reference', 'posterior.json'))(
    '$name',
    async ({ data, args, observations, expected }) => {
      const run = await volscope.json('fit', referencePath('data', data), ...args.split(' '));
      expect(run.observations).toBe(observations);
      expect(Object.keys(run.parameters)).toEqual(Object.keys(expected.parameters));
      for (const [name, reference] of Object.entries(expected.parameters)) {
        const { estimate, sd, mcse, rhat, essBulk } = run.parameters[name];
        expect(Math.abs(estimate - reference.estimate) / Math.hypot(mcse, reference.mcse), name).toBeLessThan(
          4,
        );
        // Mu's tail is too heavy for its sd to settle.
        if (name !== 'mu') expect(Math.abs(sd / reference.sd - 1), name).toBeLessThan(0.15);
        expect(rhat, name).toBeLessThan(1.01);
        expect(essBulk, name).toBeGreaterThan(400);
      }
    },
  );
});
