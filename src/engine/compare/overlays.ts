// Estimates set side by side. Nothing here is ranked, so runs on other data take part too.
import { pooled } from '../mcmc/summarise-draws.ts';
import { findModel } from '../models/catalogue.ts';
import type { ParameterDefinition } from '../models/types.ts';
import { quantile } from '../numerics/statistics.ts';
import { describeQuantity, isVolatility, overlaidQuantities } from '../quantities.ts';
import type { ParameterSummary } from '../result.ts';
import { positionsOf } from './same-data.ts';
import type { Entrant, ParameterRow, PathOverlay, PosteriorOverlay } from './types.ts';

const MAX_POSTERIORS = 12;
const MAX_OVERLAYS = 6;
const DENSITY_POINTS = 120;
const DENSITY_DRAWS = 4000;

interface Appearance {
  run: number;
  summary: ParameterSummary;
  definition?: ParameterDefinition;
}

/** One name with two meanings, such as the nu of t and of GED errors, is two parameters. */
function parametersOf(entrants: Entrant[]): [name: string, appearances: Appearance[]][] {
  const all = entrants.flatMap(({ problem, fit, backtest }, run) => {
    const definitions = findModel(problem.model).parameters(problem.options, problem.sample);
    const summaries =
      fit?.parameters ?? backtest?.windows.findLast((window) => !window.failure)?.parameters ?? [];
    return summaries.map((summary) => ({
      run,
      summary,
      definition: definitions.find(({ name }) => name === summary.name),
    }));
  });
  return [...Map.groupBy(all, ({ summary }) => summary.name)].flatMap(([name, namesakes]) => {
    const senses = [...Map.groupBy(namesakes, ({ definition }) => definition?.meaning).values()];
    return senses.map((own): [string, Appearance[]] => [
      senses.length > 1 ? `${name} (${entrants[own[0].run].label})` : name,
      own,
    ]);
  });
}

export function parameterRows(entrants: Entrant[]): ParameterRow[] {
  return parametersOf(entrants).map(([name, appearances]) => ({
    name,
    values: entrants.map((_, run) => {
      const summary = appearances.find((appearance) => appearance.run === run)?.summary;
      return summary ? { estimate: summary.estimate, sd: summary.sd, fixed: summary.fixed } : null;
    }),
  }));
}

/** A normal kernel of Silverman's width, reflected at the parameter's bounds. */
function density(sorted: Float64Array, positions: number[], definition?: ParameterDefinition): number[] {
  const spread = (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 1.34;
  const width = Math.max(1.06 * spread * sorted.length ** -0.2, positions[1] - positions[0]);
  const bounds = [definition?.lower, definition?.upper].filter((bound) => bound !== undefined);
  const sumAt = (place: number): number =>
    sorted.reduce((sum, draw) => sum + Math.exp(-0.5 * ((place - draw) / width) ** 2), 0);
  return positions.map(
    (place) =>
      bounds.reduce((sum, bound) => sum + sumAt(2 * bound - place), sumAt(place)) /
      (sorted.length * width * Math.sqrt(2 * Math.PI)),
  );
}

/** The parameters that the most runs share come first. */
export function posteriorOverlays(entrants: Entrant[]): PosteriorOverlay[] {
  const drawsOf = ({ run, summary }: Appearance): Float64Array[] | undefined => {
    const draws = entrants[run].fit?.draws;
    return summary.lower === summary.upper ? undefined : draws?.values[draws.names.indexOf(summary.name)];
  };
  return parametersOf(entrants)
    .map(([name, appearances]) => ({ name, drawn: appearances.filter(drawsOf) }))
    .filter(({ drawn }) => drawn.length > 0)
    .sort((a, b) => b.drawn.length - a.drawn.length)
    .slice(0, MAX_POSTERIORS)
    .map(({ name, drawn }) => {
      const samples = drawn.map((appearance) => {
        const all = pooled(drawsOf(appearance) ?? []);
        return all.filter((_, draw) => draw % Math.ceil(all.length / DENSITY_DRAWS) === 0).sort();
      });
      const low = Math.min(...samples.map((sorted) => quantile(sorted, 0.003)));
      const high = Math.max(...samples.map((sorted) => quantile(sorted, 0.997)));
      const { lower = -Infinity, upper = Infinity } = drawn[0].definition ?? {};
      const margin = 0.08 * (high - low);
      const [from, to] = [Math.max(low - margin, lower), Math.min(high + margin, upper)];
      const positions = Array.from(
        { length: DENSITY_POINTS },
        (_, i) => from + ((to - from) * i) / (DENSITY_POINTS - 1),
      );
      const curves = drawn.map(({ run, definition }, i) => ({
        run,
        values: density(samples[i], positions, definition),
      }));
      return { name, positions, curves };
    });
}

interface Path {
  run: number;
  quantity: string;
  subject: string;
  timing: string;
  positions: Float64Array;
  values: Float64Array;
}

const isCoefficient = (path: { quantity: string }): boolean => describeQuantity(path).role === 'coefficient';

function pathsOf(entrant: Entrant, run: number): Path[] {
  const { fit, backtest, problem } = entrant;
  const positions = positionsOf(entrant);
  if (backtest) {
    const rows = backtest.forecasts.filter(({ target }) => target < positions.length);
    const subject = backtest.portfolio ? 'the portfolio' : problem.sample.names[0];
    const targets = Float64Array.from(rows, ({ target }) => positions[target]);
    const values = Float64Array.from(rows, ({ sd }) => sd);
    return [{ run, quantity: 'volatility', subject, timing: 'forecast', positions: targets, values }];
  }
  const { names } = problem.sample;
  const quantity = overlaidQuantities.find((candidate) =>
    fit?.series.some((series) => series.quantity === candidate),
  );
  if (!fit || !quantity) return [];
  return names.flatMap((name) => {
    const own = fit.series.filter((series) => series.quantity === quantity && series.subject === name);
    const series = own.find(({ timing }) => timing === 'smoothed') ?? own.at(0);
    const subject = isCoefficient({ quantity }) ? `${names[0]} on ${name}` : name;
    return series ? [{ run, quantity, subject, timing: series.timing, positions, values: series.mean }] : [];
  });
}

/** Paths share a chart only if they share their scale. */
export function pathOverlays(entrants: Entrant[]): PathOverlay[] {
  const horizonOf = (run: number): number => entrants[run].backtest?.options.horizon ?? 1;
  const charts = Map.groupBy(entrants.flatMap(pathsOf), ({ run, quantity, subject }) => {
    const { unit, periodsPerYear, names } = entrants[run].problem.sample;
    const pace = entrants[run].times ? Math.round(Math.log2(periodsPerYear ?? 1)) : 'undated';
    const sharesScale = isVolatility({ quantity }) && names.length === 1;
    return JSON.stringify([quantity, unit, pace, horizonOf(run), sharesScale || subject]);
  });
  return [...charts.values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_OVERLAYS)
    .map((paths) => {
      const positions = Float64Array.from(new Set(paths.flatMap((path) => [...path.positions]))).sort();
      const { problem, times } = entrants[paths[0].run];
      return {
        quantity: paths[0].quantity,
        subject: [...new Set(paths.map(({ subject }) => subject))].join(', '),
        unit: isCoefficient(paths[0]) ? undefined : problem.sample.unit,
        horizon: horizonOf(paths[0].run),
        dated: Boolean(times),
        positions,
        curves: paths.map(({ run, timing, ...path }) => {
          const byPosition = new Map(Array.from(path.positions, (position, t) => [position, path.values[t]]));
          return { run, timing, values: positions.map((position) => byPosition.get(position) ?? NaN) };
        }),
      };
    });
}
