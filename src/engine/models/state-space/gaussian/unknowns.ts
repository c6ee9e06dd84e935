import { sliceStep } from '../../../mcmc/slice.ts';
import type { Random } from '../../../numerics/random.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { priorLogDensity, type Prior } from '../../priors.ts';
import type { ParameterDefinition } from '../../types.ts';

/** A slice's width, in the likelihood's standard deviations. */
export const SLICE_WIDTH = 10;

/** A chain's parameters. Conditionals are drawn by slices, so that any prior will do. A fixed one is left alone. */
export class Unknowns {
  readonly values: Values;
  private readonly logPriors = new Map<string, (value: number) => number>();

  constructor(definitions: ParameterDefinition[], priors: Record<string, Prior>, values: Values) {
    this.values = { ...values };
    for (const definition of definitions) {
      const prior = priors[definition.name];
      if (prior) this.logPriors.set(definition.name, priorLogDensity(definition, prior));
    }
  }

  isFree(name: string): boolean {
    return this.logPriors.has(name);
  }

  logPrior(name: string, value: number): number {
    return this.logPriors.get(name)?.(value) ?? 0;
  }

  /** The width must not depend on the parameter's own value. */
  draw(name: string, logLikelihood: (value: number) => number, width: number, random: Random): void {
    const logPrior = this.logPriors.get(name);
    if (!logPrior) return;
    const logDensity = (value: number): number => logPrior(value) + logLikelihood(value);
    this.values[name] = sliceStep(logDensity, this.values[name], width, random);
  }

  /** Draws a parameter in which the likelihood is a normal curve. */
  drawCoefficient(name: string, centre: number, precision: number, random: Random): void {
    const width = SLICE_WIDTH / Math.sqrt(precision);
    this.draw(name, (value) => -0.5 * precision * (value - centre) ** 2, width, random);
  }

  /** Draws the standard deviation of `count` normal values with this sum of squares. */
  drawDeviation(name: string, count: number, squares: number, random: Random): void {
    const logPrior = this.logPriors.get(name);
    if (!logPrior) return;
    const logDensity = (log: number): number =>
      logPrior(Math.exp(log)) + (1 - count) * log - 0.5 * squares * Math.exp(-2 * log);
    const width = SLICE_WIDTH / Math.sqrt(2 * count + 1);
    this.values[name] = Math.exp(sliceStep(logDensity, Math.log(this.values[name]), width, random));
  }
}
