import { LOG_ROOT_TWO_PI, normalCdf } from '../../numerics/special.ts';
import { CERTAIN } from '../sv-errors.ts';
import { symmetric, type ErrorLaw, type LawEntry, type SvErrors } from '../types.ts';

export const normalLaw: ErrorLaw = symmetric({
  logDensity: (x) => -0.5 * x * x - LOG_ROOT_TWO_PI,
  cdf: normalCdf,
  partialMean: (x) => -Math.exp(-0.5 * x * x - LOG_ROOT_TWO_PI),
  draw: (random) => random.normal(),
});

/** A normal error is its own normal score. */
export const normalInSv: Partial<SvErrors> = {
  density:
    ({ kernel }) =>
    (value, start, spacing, count, out) =>
      kernel.normalDensities(out, count, -LOG_ROOT_TWO_PI, value, start, spacing),
  shocks: ({ kernel, scratch }) => ({
    rule: CERTAIN,
    write: (value, start, spacing, count) =>
      kernel.standardise(scratch.pointer, count, value, start, spacing),
  }),
  draw(random) {
    const z = random.normal();
    return { error: z, z };
  },
};

export const normal: LawEntry = {
  name: 'normal',
  label: 'Normal',
  shortLabel: 'normal',
  tex: '\\mathrm{N}(0, 1)',
  parameters: [],
  nests: {},
  at: () => normalLaw,
  inSv: () => normalInSv,
};
