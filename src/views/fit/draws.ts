// A sampler's draws. Each chart is of one parameter, given as one array for each chain.
import { pooled } from '../../engine/mcmc/summarise-draws.ts';
import { describePrior, priorLogDensity } from '../../engine/models/priors.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';
import { autocorrelation } from '../../engine/numerics/autocorrelation.ts';
import { averageRanks } from '../../engine/numerics/ranks.ts';
import { selectQuantile } from '../../engine/numerics/select.ts';
import type { FitResult } from '../../engine/result.ts';
import type { Chart } from '../charts/chart.ts';
import { curveChart, type Curve } from '../charts/curve-chart.ts';
import { seriesChart } from '../charts/series-chart.ts';
import { capitalise, formatPercent } from '../format.ts';
import { charts, remark, type Block } from '../section.ts';
import { cellTable, share } from '../table.ts';
import type { NamedDraws } from './pairs.ts';
import { FEW_PARAMETERS, worstMixingFirst } from './parameter-order.ts';

export const MAX_DRAWN_PARAMETERS = 6;
const RANK_BINS = 20;
const DENSITY_BINS = 40;
const MAX_LAG = 40;

const chainKey = (index: number): { name: string; colour: number } => ({
  name: `Chain ${index + 1}`,
  colour: index,
});
const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Chains that are still running may differ in length. */
export function traceChart(name: string, chains: Float64Array[], rowName = 'Draw'): Chart {
  const length = Math.max(...chains.map((chain) => chain.length));
  const layers = chains.map((chain, index) => {
    const values = new Float64Array(length).fill(NaN);
    values.set(chain);
    return { ...chainKey(index), values, thin: true };
  });
  return seriesChart({ title: `Trace of ${name}`, layers, rowName, resolution: 200 });
}

/** Vehtari et al. (2021): where each chain's draws rank among all. Chains that agree are flat at 1. */
export function rankChart(name: string, chains: Float64Array[]): Chart {
  const ranks = averageRanks(pooled(chains));
  const { length } = chains[0];
  const curves = chains.map((_, index): Curve => {
    const values = new Float64Array(RANK_BINS);
    for (const rank of ranks.subarray(index * length, (index + 1) * length))
      values[Math.floor(((rank - 0.5) / ranks.length) * RANK_BINS)] += RANK_BINS / length;
    return { ...chainKey(index), values, look: 'steps' };
  });
  const positions = range(RANK_BINS).map((bin) => (100 * (bin + 0.5)) / RANK_BINS);
  return curveChart({
    title: `Ranks of ${name}`,
    subtitle: 'by percentile',
    axisName: 'Percentile',
    positions,
    curves,
  });
}

export function autocorrelationChart(name: string, chains: Float64Array[]): Chart {
  const positions = range(Math.min(MAX_LAG + 1, chains[0].length));
  const curves = chains.map((chain, index) => ({ ...chainKey(index), values: autocorrelation(chain) }));
  return curveChart({
    title: `Autocorrelation of ${name}`,
    subtitle: 'by lag',
    axisName: 'Lag',
    ceiling: 1,
    positions,
    curves,
  });
}

/** Both are densities of the parameter itself, over the range that the posterior occupies. */
export function posteriorChart(parameter: ParameterDefinition, chains: Float64Array[]): Chart {
  const draws = pooled(chains);
  // A heavy tail would squeeze the bulk into a few bins.
  const [low, high] = [0.001, 0.999].map((probability) => selectQuantile(draws, probability));
  const margin = 0.12 * (high - low) || 0.01 * Math.abs(low) || 1;
  const from = Math.max(low - margin, parameter.lower ?? -Infinity);
  const width = (Math.min(high + margin, parameter.upper ?? Infinity) - from) / DENSITY_BINS;
  const density = new Float64Array(DENSITY_BINS);
  for (const draw of draws) {
    const bin = Math.floor((draw - from) / width);
    if (bin >= 0 && bin < DENSITY_BINS) density[bin] += 1 / (draws.length * width);
  }
  const positions = range(DENSITY_BINS).map((bin) => from + (bin + 0.5) * width);
  const curves: Curve[] = [{ name: 'Posterior', colour: 0, values: density, look: 'histogram' }];
  if (parameter.prior) {
    const logDensity = priorLogDensity(parameter, parameter.prior);
    curves.push({
      name: 'Prior',
      colour: 1,
      values: positions.map((value) => Math.exp(logDensity(value))),
      look: 'reference',
    });
  }
  const subtitle = parameter.prior && describePrior(parameter, parameter.prior);
  return curveChart({
    title: `Density of ${parameter.name}`,
    subtitle,
    axisName: parameter.name,
    positions,
    curves,
  });
}

/** The sampled parameters, in the order in which they deserve a chart. */
export function drawnParameters({ draws, parameters }: FitResult): {
  names: string[];
  isWorstFirst: boolean;
} {
  const sampled = parameters.filter(({ name }) => draws?.names.includes(name));
  const isWorstFirst = sampled.length > FEW_PARAMETERS;
  return {
    names: (isWorstFirst ? worstMixingFirst(sampled) : sampled).map(({ name }) => name),
    isWorstFirst,
  };
}

export const drawsOf = ({ draws }: FitResult, names: string[]): NamedDraws[] =>
  draws ? names.map((name) => ({ name, chains: draws.values[draws.names.indexOf(name)] })) : [];

export const drawGrid = (all: Chart[]): Block[] => charts(all, 3, 150);

export const chainBlocks = (result: FitResult, names: string[]): Block[] => [
  remark(
    'Healthy chains overlap in their traces, lie flat around 1 in their ranks, and lose their autocorrelation quickly.',
  ),
  ...drawGrid(
    drawsOf(result, names).flatMap(({ name, chains }) =>
      [traceChart, rankChart, autocorrelationChart].map((chartOf) => chartOf(name, chains)),
    ),
  ),
];

export const posteriorBlocks = (
  result: FitResult,
  names: string[],
  definitions: ParameterDefinition[],
): Block[] => [
  remark('A prior that lies low and flat under the posterior has had little say.'),
  ...drawGrid(
    drawsOf(result, names).flatMap(({ name, chains }) =>
      definitions.filter((one) => one.name === name).map((one) => posteriorChart(one, chains)),
    ),
  ),
];

export const acceptanceTable = ({ acceptance = {} }: FitResult): Block[] =>
  cellTable(
    { title: 'Acceptance', subtitle: 'After warm-up. A low rate slows the chains but does not bias them' },
    ['Move', 'Accepted'],
    Object.entries(acceptance).map(([move, rate]) => [capitalise(move), share(rate, formatPercent)]),
  );
