// The columns of a table of parameters, on screens and in reports.
import { ENOUGH_ESS, GOOD_RHAT } from '../../engine/mcmc/verdict.ts';
import type { ParameterSummary, Verdict } from '../../engine/result.ts';
import { decimalsFor, formatFixed, formatNumber, formatProbability } from '../format.ts';

export interface Statistic {
  key: Exclude<keyof ParameterSummary, 'name' | 'fixed'>;
  heading: string;
  explanation: string;
  format(value: number, parameter: ParameterSummary): string;
  isWorrying?(value: number): boolean;
}

/** To the third digit of the parameter's uncertainty: more would be noise. */
function atOwnPrecision(value: number, { sd }: ParameterSummary): string {
  return sd && sd > 1e-8 ? formatFixed(value, decimalsFor(sd, 3)) : formatNumber(value);
}

export function estimates(isPosterior: boolean): Statistic[] {
  const interval = isPosterior ? 'credible interval, a quantile of the draws' : 'confidence interval';
  return [
    isPosterior
      ? {
          key: 'estimate',
          heading: 'Mean',
          explanation: 'The posterior mean: the average of all draws.',
          format: atOwnPrecision,
        }
      : {
          key: 'estimate',
          heading: 'Estimate',
          explanation: 'The method’s point estimate.',
          format: atOwnPrecision,
        },
    {
      key: 'sd',
      heading: isPosterior ? 'SD' : 'Std. error',
      explanation: `The ${isPosterior ? 'posterior standard deviation' : 'standard error'}: how uncertain the data leaves this parameter.`,
      format: atOwnPrecision,
    },
    {
      key: 'lower',
      heading: '2.5%',
      explanation: `The lower end of the 95% ${interval}.`,
      format: atOwnPrecision,
    },
    {
      key: 'upper',
      heading: '97.5%',
      explanation: `The upper end of the 95% ${interval}.`,
      format: atOwnPrecision,
    },
  ];
}

const effectiveSize = {
  format: (value: number) => formatFixed(Math.floor(value)),
  isWorrying: (value: number) => value < ENOUGH_ESS,
};

export const diagnostics: Statistic[] = [
  {
    key: 'rhat',
    heading: 'R-hat',
    explanation: `Rank-normalised split R-hat compares the chains, and their halves, with one another. It is 1 when they agree, and should be below ${GOOD_RHAT}.`,
    format: (value) => formatFixed(value, 3),
    isWorrying: (value) => value >= GOOD_RHAT,
  },
  {
    key: 'essBulk',
    heading: 'Bulk ESS',
    explanation: `Effective sample size: how many independent draws would locate the centre as well. It should be at least ${ENOUGH_ESS}.`,
    ...effectiveSize,
  },
  {
    key: 'essTail',
    heading: 'Tail ESS',
    explanation: `The effective sample size for the 5% and 95% quantiles, on which intervals rest. It should be at least ${ENOUGH_ESS}.`,
    ...effectiveSize,
  },
  {
    key: 'mcse',
    heading: 'MCSE',
    explanation:
      'Monte Carlo standard error: about how far the mean would move with another seed. It should be small beside the SD.',
    format: (value) => formatNumber(value, 2),
  },
  {
    key: 'inefficiency',
    heading: 'Inefficiency',
    explanation:
      'Draws per effective draw; 1 is as good as independent. A high figure costs time, and does no harm if the ESS is enough.',
    format: (value) => formatFixed(value, 1),
  },
  {
    key: 'gewekeP',
    heading: 'Geweke p',
    explanation:
      'Geweke’s test that the chains start and end at the same mean. A tiny p suggests too short a warm-up, but one in twenty falls below 0.05 by chance.',
    format: formatProbability,
    isWorrying: (value) => value < 0.01,
  },
];

/** A method with limits of its own runs no chains, so the tests of tails and of warm-up do not apply. */
export function diagnosticsUnder(limits: Verdict['limits']): Statistic[] {
  if (!limits) return diagnostics;
  const own: Partial<Record<Statistic['key'], Partial<Statistic>>> = {
    rhat: {
      explanation: `R-hat compares the independent runs with one another. It is 1 when they agree, and should be below ${limits.rhat}.`,
      isWorrying: (value) => value >= limits.rhat,
    },
    essBulk: {
      explanation: `Effective sample size: how many independent draws would locate the centre as well. It should be at least ${limits.essBulk}.`,
      isWorrying: (value) => value < limits.essBulk,
    },
    mcse: {},
  };
  return diagnostics
    .filter(({ key }) => key in own)
    .map((statistic) => ({ ...statistic, ...own[statistic.key] }));
}

export const formatFixedParameter = (value: number): string => `${value} (fixed)`.replace(/^-/, '−');
