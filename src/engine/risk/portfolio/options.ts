import { z } from 'zod';
import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import type { Sample } from '../../models/types.ts';
import { sumOf } from '../../numerics/statistics.ts';
import { countOrWord } from '../count-or-word.ts';
import { portfolioRules, type PortfolioOptions, type PortfolioRule } from './types.ts';

const DEFAULT_TARGET = 10;
const DEFAULT_LEVERAGE = 2;
/** Lets thirds be written as 0.333. */
const SUM_TOLERANCE = 0.0011;
const MAX_WEIGHT = 100;

export const portfolioRequestSchema = z.object({
  portfolio: z.string().optional(),
  maxWeight: z.number().optional(),
  targetVolatility: z.number().optional(),
  maxLeverage: z.number().optional(),
  weights: z.record(z.string(), z.number()).optional(),
  rebalanceEvery: z.union([z.number(), z.string()]).optional(),
  costBps: z.number().optional(),
});

type PortfolioRequest = z.infer<typeof portfolioRequestSchema>;

export const ruleLabels: Record<PortfolioRule, string> = {
  'min-variance': 'Minimum variance',
  'long-only': 'Long-only minimum variance',
  equal: 'Equal weights',
  'risk-parity': 'Risk parity',
  'vol-target': 'Volatility target',
  custom: 'Own weights',
};

export interface PortfolioOptionDefinition {
  name: keyof PortfolioOptions | 'var';
  label: string;
  help: string;
  /** The form of its value, for help text. */
  syntax: string;
  /** As it would be typed. */
  default?: string;
  /** The rules that take it. Absent if all do. */
  rules?: PortfolioRule[];
}

export const portfolioOptionDefinitions: PortfolioOptionDefinition[] = [
  {
    name: 'portfolio',
    label: 'Portfolio',
    help: 'How several series are weighted at each rebalancing.',
    syntax: portfolioRules.join('|'),
    default: 'min-variance',
  },
  {
    name: 'maxWeight',
    label: 'Largest weight',
    help: 'The most that one asset gets at a rebalancing. 0.25 is a quarter. It rules out short positions.',
    syntax: 'W',
    rules: ['long-only'],
  },
  {
    name: 'targetVolatility',
    label: 'Target volatility',
    help: 'In percent a year. Equal or given weights are scaled to it, against cash that earns nothing.',
    syntax: 'PERCENT',
    default: String(DEFAULT_TARGET),
    rules: ['vol-target'],
  },
  {
    name: 'maxLeverage',
    label: 'Largest leverage',
    help: 'The most that long and short positions may add up to, over wealth. 1 rules out borrowing.',
    syntax: 'L',
    default: String(DEFAULT_LEVERAGE),
    rules: ['vol-target'],
  },
  {
    name: 'weights',
    label: 'Weights',
    help: 'Your own weights, as fractions of wealth. A column that is not named gets none.',
    syntax: 'A=W,B=W',
    rules: ['custom', 'vol-target'],
  },
  {
    name: 'rebalanceEvery',
    label: 'Rebalance every',
    help: 'Periods between trades. In between, the weights drift with prices.',
    syntax: 'N|never',
    default: '1',
  },
  {
    name: 'costBps',
    label: 'Trading cost',
    help: 'In basis points of each purchase and sale.',
    syntax: 'N',
    default: '0',
  },
  {
    name: 'var',
    label: 'VaR and ES from',
    help: 'The model’s own predictive law, or a normal law with its mean and variance.',
    syntax: 'predictive|normal',
    default: 'predictive',
  },
];

/** The rule that is named, or that the other options imply. */
function chooseRule({ portfolio, maxWeight, targetVolatility, weights }: PortfolioRequest): PortfolioRule {
  const implied = targetVolatility !== undefined ? 'vol-target' : weights ? 'custom' : 'min-variance';
  const rule = portfolioRules.find((name) => name === (portfolio ?? implied));
  if (!rule) {
    throw new InputError(
      `${mention('portfolio')} must be one of ${portfolioRules.join(', ')}, not "${portfolio}".`,
    );
  }
  return rule === 'min-variance' && maxWeight !== undefined ? 'long-only' : rule;
}

function inRange(
  name: keyof PortfolioOptions,
  value: number,
  min: number,
  max: number,
  hint: string,
): number {
  if (value >= min && value <= max) return value;
  throw new InputError(`${mention(name)} must be from ${min} to ${max}, not "${value}". ${hint}`);
}

function checkCap(cap: number, assets: number): number {
  inRange('maxWeight', cap, 0, 1, 'For 25%, write 0.25.');
  if (cap * assets >= 1 - 1e-12) return cap;
  throw new InputError(
    `With ${mention('maxWeight')} ${cap}, ${assets} assets cannot hold all the wealth. Raise it to at least ` +
      `${Math.ceil(1e4 / assets) / 1e4}, or add columns.`,
  );
}

function checkWeights(weights: Record<string, number>, names: string[], scaled: boolean): void {
  const unknown = Object.keys(weights).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `${mention('weights')} names "${unknown}", which is not among the selected columns: ${names.join(', ')}.`,
    );
  }
  const values = Object.values(weights);
  for (const value of values) inRange('weights', value, -MAX_WEIGHT, MAX_WEIGHT, 'For 60%, write 0.6.');
  if (values.every((value) => value === 0)) {
    throw new InputError(
      `The portfolio has no weights. Give them like ${mention('weights')} ${names[0]}=0.6,${names[1]}=0.4`,
    );
  }
  const sum = sumOf(values);
  if (scaled || Math.abs(sum - 1) <= SUM_TOLERANCE) return;
  throw new InputError(
    `${mention('weights')} sum to ${Number(sum.toPrecision(6))}, and must sum to 1. For 60%, write 0.6.`,
  );
}

function resolveTarget(request: PortfolioRequest, { periodsPerYear }: Sample): Partial<PortfolioOptions> {
  if (periodsPerYear === undefined) {
    throw new InputError(
      'A volatility target is annual, but the data has no regular dates to annualise by. Use dated data, or ' +
        `another ${mention('portfolio')}.`,
    );
  }
  const { targetVolatility = DEFAULT_TARGET, maxLeverage = DEFAULT_LEVERAGE } = request;
  return {
    targetVolatility: inRange('targetVolatility', targetVolatility, 0.5, 200, 'For 10% a year, write 10.'),
    maxLeverage: inRange('maxLeverage', maxLeverage, 0.01, 20, 'For no borrowing, write 1.'),
  };
}

/** Nothing for one series. The result is itself a request that gives the same options. */
export function resolvePortfolio(request: PortfolioRequest, sample: Sample): PortfolioOptions | undefined {
  const { names } = sample;
  const given = portfolioOptionDefinitions.filter(
    ({ name }) => name !== 'var' && request[name] !== undefined,
  );
  if (names.length === 1) {
    if (given.length === 0) return undefined;
    throw new InputError(
      `${mention(given[0].name)} is for a portfolio of several series, but only "${names[0]}" is selected. ` +
        `Name more with ${mention('columns')}, or leave it out.`,
    );
  }
  const portfolio = chooseRule(request);
  const misplaced = given.find(({ rules }) => rules && !rules.includes(portfolio));
  if (misplaced) {
    throw new InputError(
      `${mention(misplaced.name)} does not apply to the portfolio ${portfolio}. Leave it out, or use ` +
        `${mention('portfolio')} ${misplaced.rules?.join(' or ')}.`,
    );
  }
  const { maxWeight, weights, rebalanceEvery = 1, costBps = 0 } = request;
  if (weights || portfolio === 'custom') checkWeights(weights ?? {}, names, portfolio === 'vol-target');
  return {
    portfolio,
    ...(maxWeight !== undefined && { maxWeight: checkCap(maxWeight, names.length) }),
    ...(portfolio === 'vol-target' && resolveTarget(request, sample)),
    ...(weights && { weights }),
    rebalanceEvery: countOrWord(mention('rebalanceEvery'), rebalanceEvery, 'never'),
    costBps: inRange('costBps', costBps, 0, 1000, 'For 0.1%, write 10.'),
  };
}

/** Such as "Long-only minimum variance, at most 25% each". */
export function portfolioTitle({
  portfolio,
  maxWeight,
  targetVolatility,
}: Pick<PortfolioOptions, 'portfolio' | 'maxWeight' | 'targetVolatility'>): string {
  const label = ruleLabels[portfolio];
  if (maxWeight !== undefined) return `${label}, at most ${Number((100 * maxWeight).toPrecision(4))}% each`;
  return targetVolatility === undefined ? label : `${label} of ${targetVolatility}% a year`;
}
