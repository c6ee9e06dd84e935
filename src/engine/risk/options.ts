import { z } from 'zod';
import { InputError } from '../input-error.ts';
import { mention } from '../mention.ts';
import type { Sample } from '../models/types.ts';
import type { BacktestOptions, Side } from './backtest-types.ts';
import { countOrWord } from './count-or-word.ts';
import { portfolioRequestSchema, resolvePortfolio } from './portfolio/options.ts';
import type { PortfolioOptions } from './portfolio/types.ts';

const MAX_HORIZON = 2520;
const MIN_LEVEL = 0.0001;
const MAX_LEVEL = 0.5;
const MAX_LEVELS = 8;
const DEFAULT_LEVELS = [0.01, 0.05];
const DEFAULT_REFIT = 20;

export const backtestRequestSchema = z.object({
  refitEvery: z.union([z.number(), z.string()]).optional(),
  window: z.union([z.number(), z.string()]).optional(),
  levels: z.array(z.number()).optional(),
  horizon: z.number().optional(),
  var: z.string().optional(),
  side: z.string().optional(),
  ...portfolioRequestSchema.shape,
});

/** What a user says about a backtest, beside its first date. Whatever is left out takes its default. */
export type BacktestRequest = z.infer<typeof backtestRequestSchema>;

export interface BacktestOptionDefinition {
  name: Exclude<keyof BacktestOptions, keyof PortfolioOptions | 'var'> | 'testFrom';
  label: string;
  help: string;
  /** The form of its value, for help text. */
  syntax: string;
  /** As it would be typed. */
  default?: string;
}

export const backtestOptionDefinitions: BacktestOptionDefinition[] = [
  {
    name: 'testFrom',
    label: 'Test from',
    help: 'The first period whose return is forecast. The first fit sees only what came before it.',
    syntax: 'DATE',
  },
  {
    name: 'refitEvery',
    label: 'Refit every',
    help: 'Periods between fits. In between, the parameters stay and the volatility follows each new return. The model auto has a longer default.',
    syntax: 'N|never',
    default: String(DEFAULT_REFIT),
  },
  {
    name: 'window',
    label: 'Estimation window',
    help: 'What each fit sees: all earlier periods, or only the last N.',
    syntax: 'expanding|N',
    default: 'expanding',
  },
  {
    name: 'levels',
    label: 'Levels',
    help: 'Tail probabilities of VaR and ES. 0.01 is the 99% VaR.',
    syntax: 'P,P',
    default: DEFAULT_LEVELS.join(','),
  },
  {
    name: 'horizon',
    label: 'Horizon',
    help: 'Periods ahead. Above one, the return over all of them is forecast.',
    syntax: 'N',
    default: '1',
  },
  {
    name: 'side',
    label: 'Side',
    help: 'A short position loses when prices rise, so its VaR and ES are those of minus the return.',
    syntax: 'long|short',
    default: 'long',
  },
];

export function resolveLevels(levels: number[] = DEFAULT_LEVELS): number[] {
  for (const level of levels) {
    if (level >= MIN_LEVEL && level <= MAX_LEVEL) continue;
    throw new InputError(
      `${mention('levels')} takes tail probabilities from ${MIN_LEVEL} to ${MAX_LEVEL}, not "${level}". ` +
        'For the 99% VaR, write 0.01.',
    );
  }
  const distinct = [...new Set(levels)].sort((a, b) => a - b);
  if (distinct.length > 0 && distinct.length <= MAX_LEVELS) return distinct;
  throw new InputError(
    `${mention('levels')} takes 1 to ${MAX_LEVELS} levels, such as ${DEFAULT_LEVELS.join(',')}.`,
  );
}

export function resolveHorizon(horizon: number = 1): number {
  if (Number.isInteger(horizon) && horizon >= 1 && horizon <= MAX_HORIZON) return horizon;
  throw new InputError(
    `${mention('horizon')} must be a whole number from 1 to ${MAX_HORIZON}, not "${horizon}".`,
  );
}

export function resolveSide(side: string = 'long'): Side {
  if (side === 'long' || side === 'short') return side;
  throw new InputError(`${mention('side')} must be long or short, not "${side}".`);
}

function resolveVar(law: string = 'predictive'): BacktestOptions['var'] {
  if (law === 'predictive' || law === 'normal') return law;
  throw new InputError(`${mention('var')} must be predictive or normal, not "${law}".`);
}

/** Checks a request and fills in the defaults. The result is itself a request that gives the same options. */
export function resolveBacktestOptions(request: BacktestRequest, sample?: Sample): BacktestOptions {
  const portfolio = sample && resolvePortfolio(request, sample);
  return {
    refitEvery: countOrWord(mention('refitEvery'), request.refitEvery ?? DEFAULT_REFIT, 'never'),
    window: countOrWord(mention('window'), request.window ?? 'expanding', 'expanding'),
    levels: resolveLevels(request.levels),
    horizon: resolveHorizon(request.horizon),
    ...(resolveSide(request.side) === 'short' && { side: 'short' }),
    ...portfolio,
    ...((portfolio || request.var !== undefined) && { var: resolveVar(request.var) }),
  };
}
