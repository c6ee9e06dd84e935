import type { Options } from '../types.ts';

/** What a method handles besides normal errors about a known mean. */
export interface Abilities {
  errors?: string[];
  leverage?: boolean;
  estimatedMean?: boolean;
  exog?: boolean;
  measures?: boolean;
}

const ERROR_WORDS: Record<string, string> = { t: 't errors', ged: 'GED errors' };
const hasColumns = (value: Options[string]): boolean => Array.isArray(value) && value.length > 0;

/** A method's `unsupported`: the first option beyond its abilities, in words. */
export const beyond =
  (can: Abilities) =>
  ({ errors, leverage, mean, exog, measures }: Options): string | undefined => {
    const law = String(errors);
    if (law in ERROR_WORDS && !can.errors?.includes(law)) return ERROR_WORDS[law];
    if (leverage && !can.leverage) return 'leverage';
    if ((mean === 'constant' || mean === 'ar1') && !can.estimatedMean) return 'an estimated mean';
    if (hasColumns(exog) && !can.exog) return 'regressors';
    if (hasColumns(measures) && !can.measures) return 'measures';
    return undefined;
  };
