// The Savage-Dickey ratio (Miller Lira 2012, section 3.4.2): the Bayes factor for a regressor is its effect's prior
// density at zero over its posterior density there.
import { GridLimit, withinLimits } from '../../../filters/grid/grid.ts';
import { Random } from '../../../numerics/random.ts';
import type { FitResult, ResultTable } from '../../../result.ts';
import { priorLogDensity, priorSupport } from '../../priors.ts';
import { centralValues, drawsOf } from '../../shared/estimation/fitted.ts';
import { svParameterDefinitions } from '../../shared/sv-parameters.ts';
import type { Likelihood, Problem } from '../../types.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { logIntegral, ordinateFromDraws, type Estimate, type Unknown } from './ordinate.ts';
import { exogName, extensionDefinitions } from '../../shared/covariates/parameters.ts';

/** Kass and Raftery's (1995) scale, by the size of the log Bayes factor. */
const STRENGTHS: [threshold: number, word: string][] = [
  [5, 'very strong'],
  [3, 'strong'],
  [1, 'positive'],
];

function inWords(logFactor: number): string {
  const strength = STRENGTHS.find(([threshold]) => Math.abs(logFactor) >= threshold);
  return strength ? `${strength[1]}, ${logFactor > 0 ? 'for' : 'against'}` : 'inconclusive';
}

function unknownsOf({ options, sample, priors }: Problem, fit: FitResult): Unknown[] {
  return [...svParameterDefinitions(options), ...extensionDefinitions(options, sample.unit)]
    .filter(({ name }) => name in priors)
    .map((definition) => ({
      name: definition.name,
      support: priorSupport(definition, priors[definition.name]),
      logPrior: priorLogDensity(definition, priors[definition.name]),
      draws: drawsOf(fit, definition.name),
    }));
}

/**
 * Where no draws reach zero, the ratio is that of two integrals of the exact likelihood: over all parameters, and
 * over the others with this one at zero.
 */
function integralRatios(
  problem: Problem,
  fit: FitResult,
  likelihood: Likelihood,
): (name: string) => Estimate | undefined {
  const unknowns = unknownsOf(problem, fit);
  const centre = centralValues(fit);
  const integral = (zero?: string): Estimate | undefined => {
    const held = { ...centre, ...(zero && { [zero]: 0 }) };
    const random = Random.from(problem.seed, 'Bayes factor', zero ?? '');
    const surface = withinLimits(() => likelihood.near?.(centre));
    if (!surface || surface instanceof GridLimit) return undefined;
    const others = unknowns.filter(({ name }) => name !== zero);
    return logIntegral(
      others,
      (values) => surface.evaluate({ ...held, ...values }, random),
      zero ? 'mode' : 'draws',
      random,
    );
  };
  let whole: Estimate | undefined;
  return (name) => {
    whole ??= integral();
    const part = whole && integral(name);
    return whole && part && { value: whole.value - part.value, error: Math.hypot(whole.error, part.error) };
  };
}

/** For each regressor whose effect was drawn, against the same model without it. */
export function bayesFactorTables(problem: Problem, fit: FitResult, likelihood: Likelihood): ResultTable[] {
  const drawn = regressorNames(problem.options).filter((column) =>
    fit.draws?.names.includes(exogName(column)),
  );
  if (drawn.length === 0) return [];
  const unknowns = unknownsOf(problem, fit);
  const byIntegrals = integralRatios(problem, fit, likelihood);
  const rows = drawn.map((column): ResultTable['rows'][number] => {
    const [{ name, logPrior, draws }] = unknowns.filter((unknown) => unknown.name === exogName(column));
    if (logPrior(0) === -Infinity) return [column, null, null, 'its prior rules out zero', null];
    if (fit.verdict.level === 'bad') return [column, null, null, 'the chains have not converged', null];
    const ordinate = ordinateFromDraws(draws);
    const factor = ordinate ? { ...ordinate, value: logPrior(0) - ordinate.value } : byIntegrals(name);
    if (!factor) return [column, null, null, 'too few draws reach zero to measure it', null];
    return [column, factor.value, factor.error, inWords(factor.value), ordinate ? 'draws' : 'integrals'];
  });
  return [
    {
      name: 'bayes-factors',
      title: 'Evidence for each regressor (Savage-Dickey)',
      columns: ['regressor', 'log Bayes factor', 'Monte Carlo error', 'evidence', 'from'],
      rows,
    },
  ];
}
