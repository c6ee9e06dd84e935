import { chiRule } from '../../numerics/gauss-rule.ts';
import { logBeta, normalCdf, regularisedBeta } from '../../numerics/special.ts';
import { normalInSv, normalLaw } from '../normal/law.ts';
import { returnDensity } from '../sv-errors.ts';
import { symmetric, type ErrorLaw, type LawEntry, type LawParameter, type SvErrors } from '../types.ts';

/** Beyond this, the t law's distribution function is normal to more digits than the incomplete beta would keep. */
export const NEARLY_NORMAL_NU = 1e7;
const MAX_COARSE_NODES = 12;

/** Student's t on `nu` > 2 degrees of freedom. */
export function studentLaw(nu: number): ErrorLaw {
  if (nu === Infinity) return normalLaw;
  const constant = -logBeta(nu / 2, 0.5) - 0.5 * Math.log(nu - 2);
  const logDensity = (x: number): number => constant - ((nu + 1) / 2) * Math.log1p((x * x) / (nu - 2));
  return symmetric({
    logDensity,
    cdf(x) {
      if (nu > NEARLY_NORMAL_NU) return normalCdf(x);
      const tail = 0.5 * regularisedBeta((nu - 2) / (nu - 2 + x * x), nu / 2, 0.5);
      return x < 0 ? tail : 1 - tail;
    },
    partialMean: (x) => (-Math.exp(logDensity(x)) * (nu - 2 + x * x)) / (nu - 1),
    draw: (random) => random.normal() * Math.sqrt((nu - 2) / random.chiSquare(nu)),
  });
}

function studentInSv({ nu, rho = 0 }: Record<string, number>): Partial<SvErrors> {
  if (nu === Infinity) return normalInSv;
  return {
    density: ({ kernel, scratch }) =>
      returnDensity(studentLaw(nu), { kernel, scratch }, (value, start, spacing, count, out) => {
        kernel.standardise(scratch.pointer, count, value, start, spacing);
        kernel.addLogSquares(out, count, scratch.pointer, -(nu + 1) / 2, nu - 2);
      }),
    // Given e, z is e / sqrt(nu - 2 + e^2) times the root of a chi-square on nu + 1 degrees of freedom.
    shocks({ kernel, scratch }, level) {
      // The more of the state's shock the mixing variable decides, the more nodes it needs.
      const extra = Math.floor(Math.abs(rho) / Math.sqrt(((1 - rho * rho) * (nu + 1)) / 4));
      return {
        rule: chiRule(nu + 1, Math.ceil(Math.min(2 + extra, MAX_COARSE_NODES) * (1 + level / 2))),
        write(value, start, spacing, count) {
          kernel.standardise(scratch.pointer, count, value, start, spacing);
          kernel.squash(scratch.pointer, count, scratch.pointer, nu - 2);
        },
      };
    },
    draw(random) {
      const z = random.normal();
      return { error: z * Math.sqrt((nu - 2) / random.chiSquare(nu)), z };
    },
  };
}

export const degreesOfFreedom: LawParameter = {
  name: 'nu',
  symbol: '\\nu',
  meaning: 'Degrees of freedom of the errors: fewer mean heavier tails',
  lower: 2,
  // That of the R package stochvol, so that users can compare.
  prior: { law: 'exponential', arguments: [0.1] },
  start: { hidden: 10, observed: 8 },
  maxEstimate: 10_000,
};

export const student: LawEntry = {
  name: 't',
  label: 'Student t',
  shortLabel: 't',
  tex: '\\sqrt{(\\nu - 2)/\\nu}\\;t_\\nu',
  parameters: [degreesOfFreedom],
  nests: { normal: { nu: Infinity } },
  mixingTex: '\\text{inverse gamma}\\left(\\tfrac{\\nu}{2}, \\tfrac{\\nu - 2}{2}\\right)',
  at: ({ nu }) => studentLaw(nu),
  inSv: studentInSv,
};
