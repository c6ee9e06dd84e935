import { gammaSurvival, logGamma } from '../../numerics/special.ts';
import { NORMAL_SCALE, returnDensity } from '../sv-errors.ts';
import { symmetric, type ErrorLaw, type LawEntry } from '../types.ts';

const widthOf = (shape: number): number => Math.exp(0.5 * (logGamma(1 / shape) - logGamma(3 / shape)));

/** The generalised error law, with density proportional to exp(-|x / width|^shape). Shape 2 is normal, 1 Laplace. */
export function gedLaw(shape: number): ErrorLaw {
  const width = widthOf(shape);
  const constant = Math.log(shape / (2 * width)) - logGamma(1 / shape);
  const meanSize = width * Math.exp(logGamma(2 / shape) - logGamma(1 / shape));
  const power = (x: number): number => Math.abs(x / width) ** shape;
  return symmetric({
    logDensity: (x) => constant - power(x),
    cdf(x) {
      const tail = 0.5 * gammaSurvival(power(x), 1 / shape);
      return x < 0 ? tail : 1 - tail;
    },
    partialMean: (x) => -0.5 * meanSize * gammaSurvival(power(x), 2 / shape),
    draw: (random) => (random.uniform() < 0.5 ? -width : width) * random.gamma(1 / shape) ** (1 / shape),
  });
}

export const ged: LawEntry = {
  name: 'ged',
  label: 'Generalised error (GED)',
  shortLabel: 'GED',
  tex: '\\mathrm{GED}(\\nu)',
  parameters: [
    {
      name: 'nu',
      symbol: '\\nu',
      meaning: 'Shape of the errors: 2 is normal, 1 is Laplace, and less means heavier tails',
      lower: 0.2,
      upper: 10,
      start: { hidden: 1.6, observed: 1.4 },
    },
  ],
  nests: { normal: { nu: 2 } },
  at: ({ nu }) => gedLaw(nu),
  inSv: ({ nu: shape }) => ({
    scale: NORMAL_SCALE * Math.min(2 / shape, 1),
    density({ kernel, scratch }) {
      const width = widthOf(shape);
      return returnDensity(gedLaw(shape), { kernel, scratch }, (value, start, spacing, count, out) => {
        const logSize = Math.log(Math.abs(value) / width) - start / 2;
        kernel.fillLine(scratch.pointer, count, shape * logSize, (-shape * spacing) / 2);
        kernel.subtractExp(out, count, scratch.pointer);
      });
    },
  }),
};
