import type { Prior } from '../priors.ts';
import { loadingName } from '../shared/factors/names.ts';
import { rounded, TRADING_DAYS } from '../shared/returns/prior-scale.ts';
import type { Options, ParameterDefinition, Sample } from '../types.ts';
import { countComponents, type Shape } from './shape.ts';

export interface PanicParameters {
  /** A row for each series, a column for each factor. Ones on the diagonal, zeros above it. */
  loadings: Float64Array;
  noise: Float64Array;
  /** mu, phi and sigma have an entry for each log-variance. */
  mu: Float64Array;
  phi: Float64Array;
  sigma: Float64Array;
  /** The mean of each market factor. */
  premium: Float64Array;
  /** The probability that a regime lasts another period, as an array of one. */
  stay: Float64Array;
}

export type Family = keyof PanicParameters;

/** A named parameter and its place in `PanicParameters`. */
export interface Slot {
  name: string;
  family: Family;
  index: number;
}

type Described = Omit<Sample, 'values'>;

const suffix = (factor: number): string => (factor === 0 ? '' : `${factor + 1}`);

/** Every parameter and its place, in the model's order. */
export function slotsOf(options: Options, names: string[]): Slot[] {
  const factors = Number(options.factors);
  const slots: Slot[] = [];
  const add = (name: string, family: Family, index: number): void => void slots.push({ name, family, index });
  for (let factor = 0; factor < factors; factor++) {
    for (let i = factor + 1; i < names.length; i++) {
      add(loadingName(names[i], factor), 'loadings', i * factors + factor);
    }
  }
  names.forEach((name, i) => add(`noise[${name}]`, 'noise', i));
  for (let k = 0; k < countComponents(options); k++) {
    for (const family of ['mu', 'phi', 'sigma'] as const) add(`${family}${k + 1}`, family, k);
  }
  for (let factor = 0; factor < factors; factor++) add(`premium${suffix(factor)}`, 'premium', factor);
  if (options.maxPanicking !== 0) add('stay', 'stay', 0);
  return slots;
}

export function panicParameters(
  shape: Shape,
  slots: Slot[],
  valueOf: (slot: Slot) => number,
): PanicParameters {
  const { series, factors, components } = shape;
  const parameters = {
    loadings: new Float64Array(series * factors),
    noise: new Float64Array(series),
    mu: new Float64Array(components),
    phi: new Float64Array(components),
    sigma: new Float64Array(components),
    premium: new Float64Array(factors),
    stay: Float64Array.of(1),
  };
  for (let factor = 0; factor < factors; factor++) parameters.loadings[factor * factors + factor] = 1;
  for (const slot of slots) parameters[slot.family][slot.index] = valueOf(slot);
  return parameters;
}

/** Each series' expected return. */
export function meanReturns({ loadings, premium, noise }: PanicParameters): Float64Array {
  return noise.map((_, i) =>
    premium.reduce((sum, mean, k) => sum + loadings[i * premium.length + k] * mean, 0),
  );
}

const TYPICAL_ANNUAL_PERCENT = 20;
const DIGITS = 4;

/** Wide laws around a share that moves 20% a year, whatever the unit and the frequency. */
function defaultPriors({ unit, periodsPerYear = TRADING_DAYS }: Described): Record<Family, Prior> {
  const annual = TYPICAL_ANNUAL_PERCENT / (unit === 'decimal' ? 100 : 1);
  const logSd = Math.log(annual / Math.sqrt(periodsPerYear));
  return {
    loadings: { law: 'normal', arguments: [0, 3] },
    noise: { law: 'log-normal', arguments: [rounded(logSd - Math.LN2, DIGITS), 1.5] },
    mu: { law: 'normal', arguments: [rounded(2 * logSd, DIGITS), 2] },
    phi: { law: 'beta', arguments: [5, 1.5] },
    sigma: { law: 'half-normal', arguments: [1] },
    premium: { law: 'normal', arguments: [0, rounded(annual / periodsPerYear, DIGITS)] },
    stay: { law: 'beta', arguments: [1, 1] },
  };
}

/** Section 4.1 of Brown, whose returns are in percent and whose normal laws state a variance. */
function paperPriors({ unit }: Described): Record<Family, Prior> {
  const scale = unit === 'decimal' ? 0.01 : 1;
  return {
    loadings: { law: 'normal', arguments: [1, Math.sqrt(0.125)] },
    noise: { law: 'inverse-gamma', arguments: [0.001, rounded(0.001 * scale ** 2, DIGITS)], squared: true },
    mu: { law: 'normal', arguments: [2 * Math.log(scale), 1] },
    phi: { law: 'uniform', arguments: [0.4, 0.9] },
    sigma: { law: 'inverse-gamma', arguments: [1, 1], squared: true },
    premium: { law: 'uniform', arguments: [1.5e-4 * scale, 0.002708178 * scale] },
    stay: { law: 'beta', arguments: [1, 1] },
  };
}

function describe(
  { family, index }: Slot,
  factors: number,
  names: string[],
): Omit<ParameterDefinition, 'name'> {
  const number = factors > 1 ? ` ${(index % factors) + 1}` : '';
  const factor = `${index < factors ? 'market' : 'panic'} factor${number}`;
  const n = index + 1;
  const row = Math.floor(index / factors);
  return {
    loadings: {
      symbol: `B_{${row + 1}${factors > 1 ? `,${number}` : ''}}`,
      meaning: `Response of ${names[row]} to factor${number || 's'}, where that of ${names[index % factors]} is 1`,
    },
    noise: { symbol: `r_{${n}}`, meaning: `Standard deviation of the noise of ${names[index]}`, lower: 0 },
    mu: { symbol: `\\mu_{${n}}`, meaning: `Long-run mean of the log-variance of the ${factor}` },
    phi: {
      symbol: `\\phi_{${n}}`,
      meaning: `Persistence of the log-variance of the ${factor}`,
      lower: -1,
      upper: 1,
    },
    sigma: {
      symbol: `\\sigma_{${n}}`,
      meaning: `Standard deviation of shocks to the log-variance of the ${factor}`,
      lower: 0,
    },
    premium: {
      symbol: factors > 1 ? `\\lambda_{${n}}` : '\\lambda',
      meaning: `Mean return of the ${factor} per period, in the data's unit`,
    },
    stay: {
      symbol: 'p',
      meaning: 'Probability that the same assets panic in the next period',
      lower: 0,
      upper: 1,
    },
  }[family];
}

export function panicParameterDefinitions(options: Options, sample: Described): ParameterDefinition[] {
  const priors = (options.priorSet === 'paper' ? paperPriors : defaultPriors)(sample);
  return slotsOf(options, sample.names).map((slot) => ({
    name: slot.name,
    ...describe(slot, Number(options.factors), sample.names),
    prior: priors[slot.family],
  }));
}
