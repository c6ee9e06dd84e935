// A factor's sign and its place among the others change no likelihood. These functions choose them.
import { dot } from '../../../numerics/matrices.ts';

/** For each place, which factor takes it and with what sign. */
export type Labels = { factor: number; sign: number }[];

/** The changes that leave priors and fixed values as they are. Factors of one kind may swap. */
export type Symmetry = { kind: string; flips: boolean }[];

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
