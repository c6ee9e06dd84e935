import { estimatesOf } from '../../shared/estimation/fitted.ts';
import { countedFactors, factorsOption } from '../../shared/factors/names.ts';
import type { Model } from '../../types.ts';
import { loadingsOf, simulateFactor } from '../factors.ts';
import { lawsOf, statesAhead } from '../readouts.ts';
import { countLaw, drawCount } from './count-law.ts';
import { loadingRows } from './filter.ts';
import { lastState } from './last-state.ts';
import { finalLikelihood, simulatedMaximumLikelihood } from './method.ts';
import { definitionsOf, factorsOf, systemOf } from './parameters.ts';

export const poissonFactor: Model = {
  name: 'poisson-factor',
  label: 'Poisson factor',
  summary:
    'Counts, such as of trades, whose intensities follow a few hidden factors. The first columns anchor one factor each.',
  observes: 'counts',
  series: { min: 2, max: 20 },
  minObservations: 20,
  options: [factorsOption(1, 8, 'How many factors move the intensities: at most one for each series.')],
  methods: [simulatedMaximumLikelihood],
  parameters: definitionsOf,
  title: (options) => `Poisson factor, ${countedFactors(options)}`,
  equations: ({ factors }) => [
    `y_{i,t} \\sim \\mathrm{Poisson}\\big(\\exp \\textstyle\\sum_{k=1}^{${factors}} \\lambda_{i,k}\\,f_{k,t}\\big)`,
    'f_{k,t+1} = \\mu_k + \\phi_k\\,(f_{k,t} - \\mu_k) + \\sigma_k\\,\\eta_{k,t}',
    '\\lambda_{k,k} = 1, \\quad \\lambda_{i,k} = 0 \\text{ for } i < k',
    '\\eta \\sim \\mathrm{N}(0, 1), \\quad f_{k,1} \\text{ stationary}',
  ],
  simulate(options, values, length, random, names) {
    const factors = factorsOf(options, values).map((factor) => simulateFactor(factor, length, random));
    const intensities = loadingsOf(options, names, values).map((row) =>
      factors[0].map((_, t) => Math.exp(row.reduce((sum, loading, k) => sum + loading * factors[k][t], 0))),
    );
    return [
      ...names.map((name, i) => ({ name, values: intensities[i].map((own) => drawCount(own, random)) })),
      ...names.map((name, i) => ({ name: `intensity[${name}]`, values: intensities[i] })),
      ...factors.map((path, k) => ({ name: `factor${k + 1}`, values: path })),
    ];
  },
  outlooks(problem, fit, horizon) {
    const { options, sample } = problem;
    const system = systemOf(options, sample.names, estimatesOf(fit));
    const ahead = statesAhead(system, lastState(system, problem), horizon);
    return loadingRows(system).map((weights, i) => {
      const described = { quantity: 'count', subject: sample.names[i] };
      return { ...described, periods: lawsOf({ ...described, weights }, ahead).map(countLaw) };
    });
  },
  likelihood: (problem) => ({
    // A probability, which no density can be ranked against.
    of: 'whole counts',
    sampleMoments: 0,
    at(values) {
      const { value, error } = finalLikelihood(problem, values);
      return { value, error };
    },
  }),
};
