import { InputError } from '../../input-error.ts';
import { meanProduct, periodsOf } from '../../numerics/mean-product.ts';
import { demeaned } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';
import { Dynamics } from './dynamics.ts';
import { copulaParameters, correlationDefinitions, correlationRoot, shapeOf, slotsOf } from './parameters.ts';

export function checkProblem({ sample, options, priors, fixed }: Problem): void {
  const { names, values } = sample;
  const correlations = correlationDefinitions(names).map(({ name }) => name);
  const withPrior = correlations.find((name) => name in priors);
  if (withPrior) {
    throw new InputError(
      `${withPrior} cannot have a prior of its own: the correlations share one, which keeps their matrix positive ` +
        'definite. Drop that prior, or fix them all.',
    );
  }
  const free = correlations.filter((name) => !(name in fixed));
  if (free.length === correlations.length) {
    // It refuses copies, exact combinations and series that never overlap, whose correlations have no posterior.
    meanProduct(periodsOf(values.map((returns) => demeaned(returns, options))), names);
    return;
  }
  if (free.length > 0) {
    throw new InputError(
      `The correlations are drawn as one matrix, so fix all of them or none. ${free[0]} is still free.`,
    );
  }
  correlationRoot(names, fixed);
  if (slotsOf(options, sample).every(({ name }) => name in fixed))
    new Dynamics(shapeOf(options, names), copulaParameters(options, names, fixed)).requireStationary();
}
