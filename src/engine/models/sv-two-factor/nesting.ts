import { lawOf, lawRestriction } from '../../laws/catalogue.ts';
import { hasColumnsOf } from '../shared/covariates/nesting.ts';
import { sameOptions } from '../shared/estimation/likelihood.ts';
import type { Model } from '../types.ts';

/** Leverage acts through the normal score under every law here, so the laws nest with it as they do without. */
export const nests: Model['nests'] = (larger, smaller) => {
  const { options } = larger;
  const { leverage } = smaller.options;
  const law = lawRestriction(lawOf(options), lawOf(smaller.options));
  const isWithin =
    [larger.model, 'sv'].includes(smaller.model) &&
    sameOptions(options, smaller.options, ['errors', 'leverage', 'measures', 'annualPercent']) &&
    (options.leverage || !leverage) &&
    hasColumnsOf(larger, smaller);
  if (!law || !isWithin) return undefined;
  const dropsLeverage = options.leverage && !leverage;
  if (smaller.model === larger.model)
    return { values: { ...law, ...(dropsLeverage && { rho1: 0, rho2: 0 }) } };
  // In sv, leverage acts through the normal factor of a law that is a mixture, which is another model.
  if (Object.keys(smaller.fixed).length > 0 || (leverage && lawOf(smaller.options).mixingTex))
    return undefined;
  return { values: { ...law, ...(dropsLeverage && { rho1: 0 }), sigma2: 0 }, unidentified: 'phi2' };
};
