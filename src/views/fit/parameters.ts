// The tables of a fit's parameters.
import { columnName } from '../../data/csv-line.ts';
import { ENOUGH_ESS, GOOD_RHAT } from '../../engine/mcmc/verdict.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import type { FitResult, ParameterSummary, Verdict } from '../../engine/result.ts';
import { decimalsFor, formatFixed, formatNumber, formatProbability } from '../format.ts';
import { column, figure, table, type Cell, type Column, type NamedTable, type Table } from '../table.ts';
import { FEW_PARAMETERS, worstMixingFirst } from './parameter-order.ts';

type Statistic = Column<ParameterSummary>;

const MAX_PRINTED_ESTIMATES = 200;
const MAX_PRINTED_DIAGNOSTICS = 30;
const CHAIN_LIMITS = { rhat: GOOD_RHAT, essBulk: ENOUGH_ESS };

/** To the third digit of the parameter's uncertainty: more would be noise. */
function atOwnPrecision(value: number, { sd }: ParameterSummary): Cell {
  return { value, text: sd && sd > 1e-8 ? formatFixed(value, decimalsFor(sd, 3)) : formatNumber(value) };
}

function statistic(
  field: Exclude<keyof ParameterSummary, 'name' | 'fixed'>,
  heading: string,
  help: string,
  cellOf: (value: number, parameter: ParameterSummary) => Cell = atOwnPrecision,
): Statistic {
  function cell(parameter: ParameterSummary): Cell {
    const value = parameter[field];
    if (parameter.fixed)
      return field === 'estimate' ? { value, text: `${value} (fixed)`.replace(/^-/, '−') } : { text: '' };
    return value === undefined ? figure(value) : cellOf(value, parameter);
  }
  return column(heading, cell, { key: columnName(field), help, isFigure: true, value: (row) => row[field] });
}

const flagged = (cell: Cell, isWorrying: boolean): Cell => (isWorrying ? { ...cell, tone: 'caution' } : cell);

export function estimateColumns(isPosterior: boolean): Statistic[] {
  const interval = isPosterior ? 'credible interval, a quantile of the draws' : 'confidence interval';
  const uncertainty = 'how uncertain the data leaves this parameter.';
  return [
    isPosterior
      ? statistic('estimate', 'Mean', 'The posterior mean: the average of all draws.')
      : statistic('estimate', 'Estimate', 'The method’s point estimate.'),
    isPosterior
      ? statistic('sd', 'SD', `The posterior standard deviation: ${uncertainty}`)
      : statistic('sd', 'Std. error', `The standard error: ${uncertainty}`),
    statistic('lower', '2.5%', `The lower end of the 95% ${interval}.`),
    statistic('upper', '97.5%', `The upper end of the 95% ${interval}.`),
  ];
}

/** A method with limits of its own runs no chains, so the tests of tails and of warm-up are not displayed. */
export function diagnosticColumns(ownLimits: Verdict['limits']): Statistic[] {
  const { rhat, essBulk } = ownLimits ?? CHAIN_LIMITS;
  const ofChains = (shown: Statistic): Statistic => (ownLimits ? { ...shown, only: 'export' } : shown);
  // An effective size is shown rounded down, and a spreadsheet must not round it back up past its limit.
  const effectiveSize = (value: number): Cell =>
    flagged(figure(Math.floor(value), formatFixed), value < essBulk);
  const comparison = ownLimits
    ? 'R-hat compares the independent runs'
    : 'Rank-normalised split R-hat compares the chains, and their halves,';
  return [
    statistic(
      'rhat',
      'R-hat',
      `${comparison} with one another. It is 1 when they agree, and should be below ${rhat}.`,
      (value) => flagged({ value, text: formatFixed(value, 3) }, value >= rhat),
    ),
    statistic(
      'essBulk',
      'Bulk ESS',
      `Effective sample size: how many independent draws would locate the centre as well. It should be at least ${essBulk}.`,
      effectiveSize,
    ),
    ofChains(
      statistic(
        'essTail',
        'Tail ESS',
        `The effective sample size for the 5% and 95% quantiles, on which intervals rest. It should be at least ${essBulk}.`,
        effectiveSize,
      ),
    ),
    statistic(
      'mcse',
      'MCSE',
      'Monte Carlo standard error: about how far the mean would move with another seed. It should be small beside the SD.',
      (value) => ({ value, text: formatNumber(value, 2) }),
    ),
    ofChains(
      statistic(
        'inefficiency',
        'Inefficiency',
        'Draws per effective draw; 1 is as good as independent. A high figure costs time, and does no harm if the ESS is enough.',
        (value) => ({ value, text: formatFixed(value, 1) }),
      ),
    ),
    ofChains(
      statistic(
        'gewekeP',
        'Geweke p',
        'Geweke’s test that the chains start and end at the same mean. A tiny p suggests too short a warm-up, but one in twenty falls below 0.05 by chance.',
        (value) => flagged(figure(value, formatProbability), value < 0.01),
      ),
    ),
  ];
}

/** With their definitions, a screen shows each parameter's symbol and meaning too. */
export function nameColumn(definitions: ParameterDefinition[] = []): Column<{ name: string }> {
  const byName = new Map(definitions.map((definition) => [definition.name, definition]));
  return column('Parameter', ({ name }) => ({
    text: name,
    symbol: byName.get(name)?.symbol,
    help: byName.get(name)?.meaning,
  }));
}

export function parameterTable(result: FitResult, definitions?: ParameterDefinition[]): NamedTable {
  const { parameters, draws, logLikelihood, verdict } = result;
  const chains = draws?.values[0];
  const basis = [
    chains && `${chains.length} × ${formatFixed(chains[0].length)} draws`,
    logLikelihood !== undefined && `log-likelihood ${formatFixed(logLikelihood, 2)}`,
  ];
  return table(
    { name: 'parameters', title: 'Parameters', subtitle: basis.filter(Boolean).join(' · ') },
    parameters,
    [nameColumn(definitions), ...estimateColumns(draws !== undefined), ...diagnosticColumns(verdict.limits)],
  );
}

/** A printed page has no room for the diagnostics beside the estimates. */
export function estimatesTable(result: FitResult): Table[] {
  const columns = [nameColumn(), ...estimateColumns(result.draws !== undefined)];
  return result.parameters.length > 0
    ? [{ ...parameterTable(result), columns, maxRows: MAX_PRINTED_ESTIMATES }]
    : [];
}

export function convergenceTable({ parameters, verdict: { limits } }: FitResult): Table[] {
  const sampled = parameters.filter(({ fixed }) => !fixed);
  const isLarge = sampled.length > FEW_PARAMETERS;
  const { rhat, essBulk } = limits ?? CHAIN_LIMITS;
  const columns = diagnosticColumns(limits);
  if (!columns.some(({ value }) => sampled.some((one) => value(one) !== undefined))) return [];
  const words = {
    title: isLarge ? 'Convergence, worst mixing first' : 'Convergence',
    subtitle: `R-hat should be below ${rhat}, and each effective sample size (ESS) at least ${essBulk}. Bold figures need attention`,
    maxRows: MAX_PRINTED_DIAGNOSTICS,
  };
  return [table(words, isLarge ? worstMixingFirst(sampled) : sampled, [nameColumn(), ...columns])];
}
