import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { overlapCorrelation } from '../../numerics/principal-components.ts';
import type { Options, Sample } from '../types.ts';
import { countComponents, countRegimes, regimeCost } from './shape.ts';

const MAX_REGIMES = 6000;
/** If one particle takes longer than this for one period, a fit takes days. */
const MAX_NANOSECONDS = 60_000;
/** Each keeps one worker's tables within a few hundred megabytes. */
const MAX_REGIME_PERIODS = 25_000_000;
const MAX_PARTICLE_CELLS = 30_000_000;

const inWords = (count: number): string =>
  count < 1e15 ? count.toLocaleString('en-US') : count.toPrecision(2);

/** Refuses options that this many series cannot bear. */
export function checkShape(options: Options, series: number, periods = 1): void {
  const factors = Number(options.factors);
  const maxPanicking = Number(options.maxPanicking);
  if (maxPanicking >= series) {
    throw new InputError(
      `${mention('maxPanicking')} must be below the number of series, ${series}: a panic of all is only a move of the ` +
        `market. Use ${mention('maxPanicking')} ${series - 1} or less.`,
    );
  }
  // Ledermann's bound: no more free parameters than the covariance has entries.
  const isIdentified = (count: number): boolean => count <= series && (series - count) ** 2 >= series + count;
  if (!isIdentified(factors)) {
    let allowed = factors;
    while (!isIdentified(allowed)) allowed--;
    throw new InputError(
      `${series} series cannot identify ${factors} factors. Use ${mention('factors')} ${allowed}, or more series.`,
    );
  }
  const limit = Math.floor(
    Math.min(
      MAX_REGIMES,
      MAX_REGIME_PERIODS / periods,
      MAX_NANOSECONDS / regimeCost(factors, countComponents(options)),
    ),
  );
  const regimes = countRegimes(series, maxPanicking);
  if (regimes <= limit) return;
  let allowed = maxPanicking;
  while (allowed > 0 && countRegimes(series, allowed) > limit) allowed--;
  throw new InputError(
    `Too many regimes: up to ${maxPanicking} of ${series} series can panic in ${inWords(regimes)} ways, and the limit ` +
      `${limit < MAX_REGIMES ? 'for this many periods and factors ' : ''}is ${inWords(limit)}. ` +
      `Use ${mention('maxPanicking')} ${allowed}, or fewer series.`,
  );
}

/** The most particles that fit in memory, with their regimes and with `periods` of their history. */
export function maxParticles(options: Options, series: number, periods: number): number {
  const cells =
    countRegimes(series, Number(options.maxPanicking)) + periods * (countComponents(options) + 0.5);
  return Math.floor(MAX_PARTICLE_CELLS / cells);
}

/** Returns made from the same prices have a squared correlation within this of 1. */
const COPY_TOLERANCE = 1e-10;
/** Fewer periods in common could be in proportion by chance. */
const MIN_IN_COMMON = 10;

function areProportional(a: Float64Array, b: Float64Array): boolean {
  const { correlation, count } = overlapCorrelation(a, b);
  return count >= MIN_IN_COMMON && correlation ** 2 > 1 - COPY_TOLERANCE;
}

/** A factor would explain a series and its copy exactly, and the likelihood would have no bound. */
export function checkDistinct({ names, values }: Sample): void {
  values.forEach((series, i) => {
    const original = values.findIndex((other, j) => j < i && areProportional(other, series));
    if (original < 0) return;
    throw new InputError(
      `"${names[i]}" is a copy or a multiple of "${names[original]}", so their noise cannot be estimated. ` +
        `Leave one of them out of ${mention('columns')}.`,
    );
  });
}
