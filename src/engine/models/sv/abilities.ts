import { isNormal, lawOf, lawWords } from '../../laws/catalogue.ts';
import type { LawEntry } from '../../laws/types.ts';
import type { Options } from '../types.ts';

/** What a method handles besides normal errors about a known mean. */
export interface Abilities {
  /** It can draw the mixing variables of an error law that has them. */
  mixing?: boolean;
  /** It needs of an error law only its density, its normal score and a prior for each of its parameters. */
  anyLaw?: boolean;
  leverage?: boolean;
  estimatedMean?: boolean;
  exog?: boolean;
  measures?: boolean;
  range?: boolean;
}

/** Neither normal nor a mixture of normals, so that leverage acts through the error's normal score. */
export const isScored = (law: LawEntry): boolean => !isNormal(law) && !law.mixingTex;

const hasColumns = (value: Options[string]): boolean => Array.isArray(value) && value.length > 0;

/** A method's `unsupported`: the first option beyond its abilities, in words. */
export const unsupportedOption =
  (can: Abilities) =>
  ({ errors, leverage, mean, exog, measures, range }: Options): string | undefined => {
    const law = lawOf({ errors });
    const takesLaw = isScored(law) ? can.anyLaw && law.parameters.every(({ prior }) => prior) : can.mixing;
    if (!isNormal(law) && !takesLaw) return lawWords(law);
    if (leverage && !can.leverage) return 'leverage';
    if ((mean === 'constant' || mean === 'ar1') && !can.estimatedMean) return 'an estimated mean';
    if (hasColumns(exog) && !can.exog) return 'regressors';
    if (hasColumns(measures) && !can.measures) return 'measures';
    if (range && !can.range) return 'the range';
    return undefined;
  };
