import { formatFixed } from '../format.ts';
import {
  diagnosticsUnder,
  estimates,
  formatFixedParameter,
  type Statistic,
} from '../fit/parameter-figures.ts';
import { worstMixingFirst } from '../fit/parameter-order.ts';
import { ENOUGH_ESS, GOOD_RHAT } from '../../engine/mcmc/verdict.ts';
import type { FitResult, ParameterSummary } from '../../engine/result.ts';
import type { Block } from '../section.ts';
import { cellTable, figure, type Cell, type TableWords } from '../table.ts';

export const FEW_PARAMETERS = 12;
const MAX_ESTIMATES = 200;
const MAX_DIAGNOSED = 30;

function statisticCell({ key, format, isWorrying }: Statistic, parameter: ParameterSummary): Cell {
  const value = parameter[key];
  if (parameter.fixed) return key === 'estimate' ? figure(value, formatFixedParameter) : { text: '' };
  if (value === undefined) return figure(value);
  // An effective size is shown rounded down, and a spreadsheet must not round it back up past a threshold.
  const shown = key === 'essBulk' || key === 'essTail' ? Math.floor(value) : value;
  return {
    ...figure(shown, (own) => format(own, parameter)),
    ...(isWorrying?.(value) && { tone: 'caution' }),
  };
}

function parameterTable(words: TableWords, offered: Statistic[], parameters: ParameterSummary[]): Block[] {
  const statistics = offered.filter(({ key }) => parameters.some((one) => one[key] !== undefined));
  if (statistics.length === 0) return [];
  return cellTable(
    words,
    ['Parameter', ...statistics.map(({ heading }) => heading)],
    parameters.map((one) => [one.name, ...statistics.map((statistic) => statisticCell(statistic, one))]),
  );
}

export function estimatesTable(
  { parameters, draws, logLikelihood }: FitResult,
  title = 'Parameters',
): Block[] {
  const chains = draws?.values[0];
  const basis = [
    chains && `${chains.length} × ${formatFixed(chains[0].length)} draws`,
    logLikelihood !== undefined && `log-likelihood ${formatFixed(logLikelihood, 2)}`,
  ];
  const words = { title, subtitle: basis.filter(Boolean).join(' · '), maxRows: MAX_ESTIMATES };
  return parameterTable(words, estimates(draws !== undefined), parameters);
}

export function convergenceTable({ parameters, verdict: { limits } }: FitResult): Block[] {
  const sampled = parameters.filter(({ fixed }) => !fixed);
  const isLarge = sampled.length > FEW_PARAMETERS;
  const words = {
    title: isLarge ? 'Convergence, worst mixing first' : 'Convergence',
    subtitle: `R-hat should be below ${limits?.rhat ?? GOOD_RHAT}, and each effective sample size (ESS) at least ${limits?.essBulk ?? ENOUGH_ESS}. Bold figures need attention`,
    maxRows: MAX_DIAGNOSED,
  };
  return parameterTable(words, diagnosticsUnder(limits), isLarge ? worstMixingFirst(sampled) : sampled);
}
