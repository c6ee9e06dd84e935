import { mention } from '../../mention.ts';
import { Random } from '../../numerics/random.ts';
import type { FitResult, ResultTable } from '../../result.ts';
import { loadingsTable } from '../shared/factors/names.ts';
import { returnWarnings } from '../shared/returns/warnings.ts';
import type { Problem } from '../types.ts';
import { filteredStates } from './filtered.ts';
import { centralParameters } from './fitted.ts';
import { forecastParticles } from './forecaster.ts';
import { ParticleFilter } from './particle-filter.ts';
import { particleCost, shapeOf, type Shape } from './shape.ts';

/** A series with less of its variance from its own factor cannot pin down that factor's sign and scale. */
const WEAK_ANCHOR_SHARE = 0.05;

const MAX_PARTICLES = 16_384;
const NANOSECONDS_ALLOWED = 1.5e9;

/** One pass gives every figure, so a short sample can afford more particles than a forecaster. */
function stateParticles(shape: Shape, periods: number): number {
  const affordable = Math.round(NANOSECONDS_ALLOWED / (particleCost(shape) * periods));
  return Math.max(Math.min(affordable, MAX_PARTICLES), forecastParticles(shape));
}

function panicPriorTable({ regimes }: Shape, names: string[]): ResultTable {
  const probability = regimes.filter((members) => members.includes(0)).length / regimes.length;
  return {
    name: 'panic-prior',
    title: 'Probability of panic before any data',
    columns: ['series', 'probability'],
    rows: names.map((name) => [name, probability]),
  };
}

function anchorWarnings({ factors }: Shape, { rows }: ResultTable): string[] {
  return rows
    .slice(0, factors)
    .filter((row, k) => Number(row[k + 1]) < WEAK_ANCHOR_SHARE)
    .map(
      ([name]) =>
        `"${name}" sets the scale of a factor that explains little of it, so the loadings are poorly determined. ` +
        `Put a series that moves with the others first in ${mention('columns')}, or use fewer factors.`,
    );
}

/** Adds the filtered states at the posterior means or fixed values, as Brown does, and the tables. */
export function completePanicFit(problem: Problem, result: FitResult): FitResult {
  const { sample, options, seed } = problem;
  const shape = shapeOf(options, sample.names.length);
  const { series, correlations, tables } = filteredStates(
    new ParticleFilter(shape, stateParticles(shape, sample.values[0].length)),
    centralParameters(shape, problem, result),
    sample,
    Random.from(seed, 'filtered states'),
  );
  return {
    ...result,
    series: [...result.series, ...series],
    correlations,
    tables: [
      ...result.tables,
      loadingsTable(problem.options, sample.names, result.parameters, (i, k) => Number(i === k)),
      ...tables,
      ...(shape.regimes.length > 1 ? [panicPriorTable(shape, sample.names)] : []),
    ],
    warnings: [
      ...result.warnings,
      ...(result.draws ? anchorWarnings(shape, tables[0]) : []),
      ...returnWarnings(sample),
    ],
  };
}
