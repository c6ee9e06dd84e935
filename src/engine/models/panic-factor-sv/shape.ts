import type { Options } from '../types.ts';

/** The sizes of one panic model, and its regimes. Regime 0 is calm. */
export interface Shape {
  series: number;
  factors: number;
  /** The log-variances: one for each market factor, then one for each panic factor unless nothing can panic. */
  components: number;
  /** The series that panic in each regime, in ascending order. */
  regimes: number[][];
  /** Each regime is an earlier one, its parent, with one more series. */
  parents: Int32Array;
  added: Int32Array;
  /** The length of a row of regime probabilities: whole vectors of four. */
  width: number;
}

/** The number of subsets of at most `maxPanicking` series. */
export function countRegimes(series: number, maxPanicking: number): number {
  let count = 1;
  for (let size = 1, subsets = 1; size <= maxPanicking; size++) {
    subsets = (subsets * (series - size + 1)) / size;
    count += subsets;
  }
  return Math.round(count);
}

export function countComponents({ factors, maxPanicking }: Options): number {
  return Number(factors) * (maxPanicking === 0 ? 1 : 2);
}

export function shapeOf(options: Options, series: number): Shape {
  const regimes: number[][] = [[]];
  const parents = [0];
  for (let parent = 0; parent < regimes.length; parent++) {
    const members = regimes[parent];
    if (members.length === options.maxPanicking) break;
    for (let next = (members.at(-1) ?? -1) + 1; next < series; next++) {
      regimes.push([...members, next]);
      parents.push(parent);
    }
  }
  return {
    series,
    factors: Number(options.factors),
    components: countComponents(options),
    regimes,
    parents: Int32Array.from(parents),
    added: Int32Array.from(regimes, (members) => members.at(-1) ?? 0),
    width: 4 * Math.ceil(regimes.length / 4),
  };
}

/** The chance of moving to one given other regime: equation (9) of Brown. */
export function moveProbability({ regimes }: Shape, stay: number): number {
  return regimes.length > 1 ? (1 - stay) / (regimes.length - 1) : 0;
}

/** About how many nanoseconds one regime of one particle takes. It sizes defaults and limits, so it is never measured. */
export function regimeCost(factors: number, components: number): number {
  return factors === 1 ? 2.5 : 8 + (components + 1) ** 3 / 8;
}

/** About how many nanoseconds a whole particle takes for one period. */
export function particleCost({ factors, components, width }: Shape): number {
  return 60 + width * regimeCost(factors, components);
}
