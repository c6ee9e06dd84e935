// A factor's sign and its place among the others change no likelihood. These functions choose them.
import { dot } from '../../../numerics/matrices.ts';
import { factorIndices, loadingName } from './names.ts';
import type { Problem, Relabelling } from '../../types.ts';
import { LoadingPrior } from '../../factor-sv/loading-prior.ts';
import { factorParameterDefinitions, factorParameters } from '../../factor-sv/parameters.ts';

/** For each place, which factor takes it and with what sign. */
export type Labels = { factor: number; sign: number }[];

/** The changes that leave priors and fixed values as they are. Factors of one kind may swap. */
export type Symmetry = { kind: string; flips: boolean }[];

export function symmetryOf(problem: Problem): Symmetry {
  return factorIndices(problem.options).map((k) => {
    const { fixed, own, isSymmetric } = new LoadingPrior(problem, k);
    const dynamics = [`phi${k + 1}`, `sigma${k + 1}`].map(
      (name) => problem.fixed[name] ?? problem.priors[name],
    );
    return { kind: JSON.stringify([fixed, own, dynamics]), flips: isSymmetric };
  });
}

export function direction(column: number[]): number[] {
  const length = Math.hypot(...column) || 1;
  return column.map((value) => value / length);
}

/** Pairs columns of loadings with those of a reference, the most nearly parallel first. */
export function matchLabels(columns: number[][], reference: number[][], symmetry: Symmetry): Labels {
  const directions = columns.map(direction);
  const pairs = reference.map(direction).flatMap((target, place) =>
    directions.flatMap((own, factor) => {
      if (symmetry[factor].kind !== symmetry[place].kind) return [];
      const cosine = dot(target, own);
      const sign = symmetry[factor].flips && cosine < 0 ? -1 : 1;
      return [{ place, factor, sign, cosine: sign * cosine }];
    }),
  );
  const labels: Labels = [];
  for (const { place, factor, sign } of pairs.sort((a, b) => b.cosine - a.cosine)) {
    if (!labels[place] && !labels.some((label) => label.factor === factor)) labels[place] = { factor, sign };
  }
  return labels;
}

/** The longest column first, each with its loadings positive on the whole. */
export function conventional(columns: number[][], symmetry: Symmetry): number[][] {
  const waiting = columns
    .map((_, k) => k)
    .sort((a, b) => Math.hypot(...columns[b]) - Math.hypot(...columns[a]));
  return symmetry.map(({ kind, flips }) => {
    const [factor] = waiting.splice(
      waiting.findIndex((k) => symmetry[k].kind === kind),
      1,
    );
    const isNegative = dot(columns[factor], columns[factor].map(Math.abs)) < 0;
    return columns[factor].map((value) => (flips && isNegative ? -value : value));
  });
}

/** Names the factors of every chain after those of the first. */
export function alignChains(problem: Problem, means: number[][]): Relabelling[] {
  const { options, sample, fixed } = problem;
  const symmetry = symmetryOf(problem);
  const names = factorParameterDefinitions(options, sample)
    .map(({ name }) => name)
    .filter((name) => !(name in fixed));
  const columns = means.map((values) => {
    const given = { ...fixed, ...Object.fromEntries(names.map((name, i) => [name, values[i]])) };
    const { loadings } = factorParameters(options, sample.names, given);
    return symmetry.map((_, k) => loadings.map((row) => row[k]));
  });
  const reference = conventional(columns[0], symmetry);
  const assets = sample.names.length;
  return columns.map((own) => {
    const parameters = names.map((_, i) => i);
    const signs = names.map(() => 1);
    const paths = Array.from({ length: assets + symmetry.length }, (_, i) => i);
    const take = (place: string, source: string, sign: number): void => {
      if (place in fixed) return;
      parameters[names.indexOf(place)] = names.indexOf(source);
      signs[names.indexOf(place)] = sign;
    };
    matchLabels(own, reference, symmetry).forEach(({ factor, sign }, place) => {
      for (const series of sample.names) take(loadingName(series, place), loadingName(series, factor), sign);
      for (const name of ['phi', 'sigma']) take(`${name}${place + 1}`, `${name}${factor + 1}`, 1);
      paths[assets + place] = assets + factor;
    });
    return { parameters, signs, paths };
  });
}
