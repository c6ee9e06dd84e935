import { isNormal, lawOf, lawWords } from '../../laws/catalogue.ts';
import type { Options } from '../types.ts';

/** What a method handles besides normal errors about a known mean. */
export interface Abilities {
  /** It can draw the mixing variables of an error law that has them. */
  mixing?: boolean;
  leverage?: boolean;
  estimatedMean?: boolean;
  exog?: boolean;
  measures?: boolean;
  range?: boolean;
}

const hasColumns = (value: Options[string]): boolean => Array.isArray(value) && value.length > 0;

/** A method's `unsupported`: the first option beyond its abilities, in words. */
export const unsupportedOption =
  (can: Abilities) =>
  ({ errors, leverage, mean, exog, measures, range }: Options): string | undefined => {
    const law = lawOf({ errors });
    if (!isNormal(law) && !(law.mixingTex && can.mixing)) return lawWords(law);
    if (leverage && !can.leverage) return 'leverage';
    if ((mean === 'constant' || mean === 'ar1') && !can.estimatedMean) return 'an estimated mean';
    if (hasColumns(exog) && !can.exog) return 'regressors';
    if (hasColumns(measures) && !can.measures) return 'measures';
    if (range && !can.range) return 'the range';
    return undefined;
  };
