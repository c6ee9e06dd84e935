import { interleaved } from '../../../numerics/panel.ts';
import { factorIndices, factorLabel, loadingName } from '../../shared/factors/names.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Problem } from '../../types.ts';
import { centreAndSpread } from '../data-scale.ts';
import { factorSystem, loadingsOf } from '../factors.ts';
import type { GaussianForm } from '../gaussian/form.ts';
import { unitWeights, type Readout } from '../readouts.ts';
import { drawGivenFactors } from './conditionals.ts';
import { definitionsOf, factorsOf, meanName, noiseName } from './parameters.ts';
import { startOf } from './start.ts';

/** Among few series a factor can all but copy one of them, whose noise the path then holds still. Many need no help. */
const MAX_COLLAPSED = 36;

export function formOf({ options, sample }: Pick<Problem, 'options' | 'sample'>): GaussianForm {
  const { names } = sample;
  const factors = factorIndices(options);
  const observations = interleaved(sample.values);
  const sizes = names.flatMap((name, i) => {
    const { spread } = centreAndSpread(sample.values[i]);
    const unbounded = factors.filter((k) => k < i).map((k) => loadingName(name, k));
    return [meanName(name), ...unbounded].map((parameter) => [parameter, spread]);
  });
  const commonComponents = (values: Values): Readout[] =>
    loadingsOf(options, names, values).map((row, i) => ({
      quantity: 'common component',
      subject: names[i],
      weights: Float64Array.from(row),
      offset: values[meanName(names[i])],
    }));
  const ownFactors = factors.map((k) => ({
    quantity: 'factor',
    subject: factorLabel(k),
    weights: unitWeights(factors.length, k),
  }));
  const definitions = definitionsOf(options, sample);
  const covarying = [
    ...names.flatMap((name, i) => factors.slice(0, i + 1).map((k) => loadingName(name, k))),
    ...names.map(noiseName),
  ];
  return {
    definitions,
    hasFlatStart: false,
    collapsed: covarying.length <= MAX_COLLAPSED ? covarying : [],
    sizes: Object.fromEntries(sizes),
    system: (values) => ({
      ...factorSystem(loadingsOf(options, names, values), factorsOf(options, values)),
      observations,
      intercept: Float64Array.from(names, (name) => values[meanName(name)]),
      noiseVariances: Float64Array.from(names, (name) => values[noiseName(name)] ** 2),
    }),
    readouts: (values) => [...commonComponents(values), ...ownFactors],
    forecasts: (values) =>
      commonComponents(values).map((common) => ({
        ...common,
        quantity: 'value',
        noiseVariance: values[noiseName(common.subject)] ** 2,
      })),
    starts: () => [startOf(options, sample)],
    drawGivenPath: (unknowns, path, random) => drawGivenFactors(sample, unknowns, path, random),
  };
}
