import type { Random } from '../../numerics/random.ts';
import { priorLogDensity, type Prior } from '../priors.ts';
import { loadingName } from '../shared/factors/names.ts';
import { typicalDeviation } from '../shared/returns/prior-scale.ts';
import type { Problem } from '../types.ts';

/** The default scale of the shared prior, relative to a typical deviation. Its tail reaches far above. */
const SCALE_SHARE = 0.25;

/**
 * The prior of one factor's loadings. Those without a prior or a fixed value of their own are jointly Cauchy:
 * normal, with a variance that they share. Independent priors would all but fix the length of a long column, and
 * the factor's persistence would run to 1 to make up for it.
 */
export class LoadingPrior {
  /** Each series' fixed loading and its own prior, where it has them. */
  readonly fixed: (number | undefined)[];
  readonly own: (Prior | undefined)[];
  readonly freeCount: number;
  /** Whether multiplying the column by a number keeps its fixed values. */
  readonly isScalable: boolean;
  /** Whether the column's sign is arbitrary. */
  readonly isSymmetric: boolean;
  private readonly sharing: number[];
  private readonly ownDensities: (((value: number) => number) | undefined)[];
  private readonly scale: number;

  constructor({ sample, options, priors, fixed }: Problem, factor: number) {
    const names = sample.names.map((name) => loadingName(name, factor));
    this.fixed = names.map((name): number | undefined => fixed[name]);
    this.own = names.map((name): Prior | undefined => priors[name]);
    this.ownDensities = this.own.map((prior) => prior && priorLogDensity({}, prior));
    this.sharing = names.flatMap((name, i) => (name in fixed || name in priors ? [] : [i]));
    this.scale = Number(options.loadingScale ?? SCALE_SHARE * typicalDeviation(sample));
    this.freeCount = this.fixed.filter((value) => value === undefined).length;
    this.isScalable = this.freeCount > 0 && this.fixed.every((value) => !value);
    this.isSymmetric =
      this.isScalable &&
      this.own.every(
        (prior) => !prior || prior.arguments[0] === (prior.law === 'uniform' ? -prior.arguments[1] : 0),
      );
  }

  private squares(column: number[]): number {
    return this.sharing.reduce((sum, i) => sum + column[i] ** 2, this.scale ** 2);
  }

  /** The log density of a column of loadings, up to a constant. */
  logDensity(column: number[]): number {
    const shared = -0.5 * (this.sharing.length + 1) * Math.log(this.squares(column));
    return this.ownDensities.reduce((sum, density, i) => sum + (density?.(column[i]) ?? 0), shared);
  }

  /** Draws the precision that the loadings share, given them. */
  drawPrecision(column: number[], random: Random): number {
    return random.chiSquare(this.sharing.length + 1) / this.squares(column);
  }
}
