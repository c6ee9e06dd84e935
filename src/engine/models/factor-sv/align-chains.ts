import { valuesOfDraw } from '../shared/estimation/fitted.ts';
import { conventional, matchLabels, type Symmetry } from '../shared/factors/labels.ts';
import { factorIndices, loadingName } from '../shared/factors/names.ts';
import type { Problem, Relabelling } from '../types.ts';
import { LoadingPrior } from './loading-prior.ts';
import { factorParameterDefinitions, factorParameters } from './parameters.ts';

export function symmetryOf(problem: Problem): Symmetry {
  return factorIndices(problem.options).map((k) => {
    const { fixed, own, isSymmetric } = new LoadingPrior(problem, k);
    const dynamics = [`phi${k + 1}`, `sigma${k + 1}`].map(
      (name) => problem.fixed[name] ?? problem.priors[name],
    );
    return { kind: JSON.stringify([fixed, own, dynamics]), flips: isSymmetric };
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
    const given = valuesOfDraw(fixed, names, values);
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
