import type { GridKernel } from '../kernels/grid.ts';
import type { ParameterDefinition } from '../models/types.ts';
import type { QuadratureRule } from '../numerics/gauss-rule.ts';
import type { Random } from '../numerics/random.ts';

type Values = Record<string, number>;

/** A law with mean zero and unit variance. It need not be symmetric. */
export interface ErrorLaw {
  logDensity(x: number): number;
  /** Keeps its relative accuracy far into the left tail. */
  cdf(x: number): number;
  /** One minus `cdf`, which keeps its relative accuracy far into the right tail. */
  survival(x: number): number;
  /** The integral of u f(u) up to x, from which tail means follow. */
  partialMean(x: number): number;
  /** The integral of u² f(u) up to zero: the share of the variance that falls make up. */
  downsideVariance: number;
  /** The one point at which the density may not be smooth, if it is not zero. Tables of the law are cut there. */
  kink?: number;
  draw(random: Random): number;
}

/** Completes a law that is symmetric about zero. */
export const symmetric = (law: Omit<ErrorLaw, 'survival' | 'downsideVariance'>): ErrorLaw => ({
  ...law,
  survival: (x) => law.cdf(-x),
  downsideVariance: 0.5,
});

/** The grid filter's kernel, and an array in its memory that is free within one call. */
export interface GridWorkspace {
  kernel: GridKernel;
  scratch: { values: Float64Array; pointer: number };
}

/** Writes the datum's log density at `count` log-variances from `start`, to the pointer `out`, and returns the largest. */
export type Observation<Datum> = (
  datum: Datum,
  start: number,
  spacing: number,
  count: number,
  out: number,
) => number;

/** Given a return and the log-variance, z is a shock times a variable that the rule integrates over. */
export interface Shocks {
  rule: QuadratureRule;
  /** Writes the shock at `count` log-variances from `start` to the scratch array. */
  write(value: number, start: number, spacing: number, count: number): void;
}

/** The error e of y = exp(h / 2) e, with the standard normal z through which leverage acts. */
export interface SvErrors {
  law: ErrorLaw;
  /** The change in log-variance over which a return's density changes markedly. */
  scale: number;
  /** The density of a return that is not missing. */
  density(workspace: GridWorkspace): Observation<number>;
  /** `level` is the grid's resolution, from 0 for the coarsest. */
  shocks(workspace: GridWorkspace, level: number): Shocks;
  draw(random: Random): { error: number; z: number };
}

export interface LawParameter extends ParameterDefinition {
  /** Where a search starts. A hidden volatility explains part of the tails, and an observed one, as in GARCH, less. */
  start: { hidden: number; observed: number };
  /** An upper bound for estimators that have no prior to keep them from drifting into rounding error. */
  maxEstimate?: number;
}

/** One entry of the catalogue. */
export interface LawEntry {
  /** The value of the option `errors`. */
  name: string;
  label: string;
  /** In a model's title, before the word "errors". */
  shortLabel: string;
  /** LaTeX for the law with unit variance. */
  tex: string;
  parameters: LawParameter[];
  /** By the name of each simpler law, the values at which this one becomes it. */
  nests: Record<string, Values>;
  /**
   * LaTeX for the law of tau, if the error is sqrt(tau) z with an inverse gamma tau on `nu` degrees of freedom, which
   * some samplers need. Leverage then acts through that z, and otherwise through the error's normal score.
   */
  mixingTex?: string;
  at(values: Values): ErrorLaw;
  /** Kernels and other shortcuts for SV models. Whatever is left out follows from the law alone, in `sv-errors.ts`. */
  inSv?(values: Values): Partial<SvErrors>;
}
